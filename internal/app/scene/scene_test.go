package scene

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/app/disk"
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

var optionNames = []string{"size", "background", "eye", "line-width", "color", "transform"}

func parse(text string) (*Scene, error) {
	return Parse(source.FromBytes("s.yaml", []byte(text)), optionNames)
}

// triangle spans 0..2 on x and 0..1 on y.
func triangle() *mesh.Model {
	m := &mesh.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {2, 0, 0}, {0, 1, 0}},
		Triangles: [][3]uint32{{0, 1, 2}}, TriangleParts: []mesh.Part{{End: 1}},
	}
	return &mesh.Model{Instances: []mesh.Instance{{Mesh: m, Matrix: camtrans.Identity()}}, Objects: []string{"own"}}
}

// workshop is a folder for a scene, in which a.obj and b.obj are each a triangle.
type workshop struct {
	folder string
	limits source.Limits
	reads  int
}

func newWorkshop(t testing.TB) *workshop {
	w := &workshop{folder: filepath.Join(t.TempDir(), "root", "scene")}
	w.write(t, "a.obj", "v")
	w.write(t, "b.obj", "v")
	return w
}

func (w *workshop) write(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(w.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func (w *workshop) load(t testing.TB, text string) (*Stage, error) {
	l := disk.NewLoader(disk.Options{Limits: w.limits})
	defer l.Close()
	f, err := l.Open(w.write(t, "s.yaml", text))
	if err != nil {
		return nil, err
	}
	s, err := Parse(f, optionNames)
	if err != nil {
		return nil, err
	}
	return s.Load(l, func(*source.File) (*mesh.Model, error) {
		w.reads++
		return triangle(), nil
	})
}

func (w *workshop) mustLoad(t *testing.T, text string) *Stage {
	t.Helper()
	stage, err := w.load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return stage
}

func wantAt(t *testing.T, in mesh.Instance, local, want camtrans.Vec3) {
	t.Helper()
	if got := in.Matrix.Point(local); got.Sub(want).Length() > 1e-12 {
		t.Errorf("%v goes to %v, want %v", local, got, want)
	}
}

func TestTreePlacesColorsAndInstances(t *testing.T) {
	w := newWorkshop(t)
	model := w.mustLoad(t, `
objects:
  - name: arm
    file: a.obj
    transform: rotate z 90
    color: red
    children:
      - file: ./a.obj
        transform: [scale 2, "translate 1,0,0"]
      - name: glass
        file: b.obj
        material: {color: blue, opacity: 0.5, metallic: 1}
  - a.obj
`).At(0)
	if diff := cmp.Diff([]string{"arm", "a.obj", "glass", "a.obj"}, model.Objects); diff != "" {
		t.Error(diff)
	}
	in := model.Instances
	if w.reads != 2 || in[0].Mesh != in[1].Mesh || in[0].Mesh != in[3].Mesh {
		t.Errorf("two files took %d reads, or their mesh is not shared", w.reads)
	}
	wantAt(t, in[1], camtrans.Vec3{1, 0, 0}, camtrans.Vec3{0, 3, 0})
	if in[1].Material.BaseColor != [4]float32{1, 0, 0, 1} || in[3].Material != nil {
		t.Error("the colour did not reach the child, or reached a sibling")
	}
	if m := in[2].Material; m.BaseColor != [4]float32{0, 0, 1, 0.5} || m.Alpha != mesh.Blend || m.Metallic != 1 {
		t.Errorf("the glass is %+v", m)
	}
}

func TestBoundsOfAGroupTakeInItsChildren(t *testing.T) {
	model := newWorkshop(t).mustLoad(t, `
objects:
  - transform: normalize
    children: [a.obj, {file: a.obj, transform: "translate 2,0,0"}]
`).At(0)
	want := camtrans.Box{Min: camtrans.Vec3{-0.5, -0.125, 0}, Max: camtrans.Vec3{0.5, 0.125, 0}}
	if got := model.Bounds(camtrans.Identity()); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestKeyframesBlend(t *testing.T) {
	const text = `
blend: %s
objects:
  - file: a.obj
    transform: scale 2
    keyframes:
      - {frame: 6, transform: "rotate z 90; translate 0,0,8"}
      - {frame: 2}
`
	// A quarter of the way, a quaternion has turned a quarter of the angle; blended axes lag behind.
	for blend, angle := range map[string]float64{"quaternion": math.Pi / 8, "basis": math.Atan2(1, 3)} {
		stage := newWorkshop(t).mustLoad(t, fmt.Sprintf(text, blend))
		for frame, want := range map[int]camtrans.Vec3{
			0: {2, 0, 0}, 2: {2, 0, 0}, 3: {2 * math.Cos(angle), 2 * math.Sin(angle), 2}, 6: {0, 2, 8}, 9: {0, 2, 8},
		} {
			wantAt(t, stage.At(frame).Instances[0], camtrans.Vec3{1, 0, 0}, want)
		}
	}
	if s, err := parse(fmt.Sprintf(text, "basis")); err != nil || s.Frames != 7 {
		t.Errorf("got %+v, %v; want 7 frames", s, err)
	}
}

func TestSpellingsGiveTheSameScene(t *testing.T) {
	const plain = "background: 001100\nline-width: 2\neye: [1, 2, 3]\nobjects:\n  - file: a.obj\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(plain)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := map[string]any{"background": "001100", "line-width": "2", "eye": []any{"1", "2", "3"}}
	for name, text := range map[string]string{
		"plain":   plain,
		"BOM":     "\ufeff" + plain,
		"UTF-16":  string(wide),
		"CRLF":    strings.ReplaceAll(plain, "\n", "  \r\n"),
		"NBSP":    strings.ReplaceAll(plain, " ", "\u00a0"),
		"CR":      strings.ReplaceAll(plain, "\n", "\r"),
		"case":    strings.NewReplacer("line-width", "LINE_Width", "objects", "Objects", "file", "FILE").Replace(plain),
		"markers": "%YAML 1.2\n---\n# a comment\n" + strings.ReplaceAll(plain, "\n", " # why\n") + "...\n",
		"JSON":    "{\n\t\"background\": \"001100\", \"line-width\": 2,\n\t\"eye\": [1, 2, 3], \"objects\": [{\"file\": \"a.obj\"}]}",
		"flow":    "{background: 001100, line-width: 2, eye: [1, 2, 3], objects: [a.obj]}",
		"merge":   "<<: {line-width: 9, background: '001100'}\nline-width: &two 2\neye: [1, *two, 3]\nobjects: [a.obj]",
	} {
		s, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := map[string]any{}
		for _, setting := range s.Settings {
			got[setting.Key] = setting.Value
		}
		if diff := cmp.Diff(want, got); diff != "" || len(s.objects) != 1 || s.objects[0].file != "a.obj" {
			t.Errorf("%s: %+v %s", name, s.objects, diff)
		}
		if name != "merge" && !Is("no-extension", []byte(text), optionNames) {
			t.Errorf("%s is not told from its content", name)
		}
	}
}

func TestIsLeavesMeshesAlone(t *testing.T) {
	for _, head := range []string{
		"# size: 3\nv 0 0 0\n", "solid a: b\n", "ply\nformat ascii 1.0\n", "OFF\n", "glTF\x02\x00\x00\x00", "PK\x03\x04", "",
		`{"asset": {"version": "2.0"}}`, "{\n  \"scenes\": []}", `{"bufferViews": []}`, "Size: 20 mm\x00\x00\x00\x01",
	} {
		for _, name := range []string{"model", "model.obj", "model.json"} {
			if Is(name, []byte(head), optionNames) {
				t.Errorf("%s with %q passes for a scene", name, head)
			}
		}
	}
	if !Is("s.YML", []byte("objcts: []"), nil) {
		t.Error("a mistyped first key hides a scene")
	}
}

func aliasBomb() string {
	text := "objects:\n  - &a0 {file: a.obj}\n"
	for i := 1; i < 40; i++ {
		text += fmt.Sprintf("  - &a%d {children: [*a%d, *a%[2]d, *a%[2]d]}\n", i, i-1)
	}
	return text
}

var badScenes = []struct{ text, want string }{
	{"size: 1\nbackgrund: red", `s.yaml:2: unknown key "backgrund"; did you mean "background"?`},
	{"{\n\"size\": 1,\n\"objetcs\": []}", `s.yaml:3: unknown key "objetcs"; did you mean "objects"?`},
	{"objects:\n- file: a.obj\n  colr: red", `:3: unknown key "colr"; did you mean "color"?`},
	{"objects:\n- file: a.obj\n  rotate: y 30", `:3: unknown key "rotate"; it is an operation`},
	{"objects:\n- file: a.obj\n  color: #ff0000", `:3: color: has no value (in YAML, one that starts with # needs quotes)`},
	{"objects:\n- file: a.obj\n  material: {roughness: 2}", `:3: roughness: 2 is not from 0 to 1`},
	{"objects:\n- file: a.obj\n  transform:\n  - scale 2\n  - rotat y 3", `:5: transform: operation 1`},
	{"objects:\n- file: a.obj\n  transform: scale 0; invert", `:3: transform: operation 2`},
	{"objects:\n- name: x", `:2: this object has neither a file nor children`},
	{"objects: a.obj", `:1: objects: takes a list`},
	{"objects:\n- gone.obj", `:2: the file "gone.obj" is not found`},
	{"objects:\n- s.yaml", `is a scene, and an object's file is a mesh`},
	{"objects:\n- ../../secret.obj", `widen it with --root`},
	{"file: a.obj", `:1: "file" is a key of an object`},
	{"novelty: 1\nversion: 2", `:2: this is a version 2 scene`},
	{"size: 1\nSIZE: 2", `:2: "size" was already given on line 1`},
	{"keyframes:\n- eye: 1,2,3", `:2: this keyframe has no frame`},
	{"keyframes:\n- frame: 1\n- frame: 1", `:3: frame 1 already has a keyframe, on line 2`},
	{"frames: 1e9", `:1: frames:`},
	{"objects: &a\n- children: *a", `:2: the alias *a lies inside its own anchor`},
	{"size: 1\nobjects: *a", `:2: this is not well-formed YAML: unknown anchor`},
	{"size: 1\nobjects:\n  - file: a.obj\n   color: red\neye: 1", `:4: this is not well-formed YAML`},
	{"size: 1\neye: {name}.png\ncolor: red", `:2: this is not well-formed YAML`},
	{"size: 1\n---\nsize: 2", `:3: a second YAML document`},
	{"objects:\n\t- a.obj", `:2: YAML is indented with spaces`},
	{"- a.obj", `a scene is a set of keys`},
	{"", `a scene is a set of keys`},
	{`{"objects": [{"file": "a.o`, `s.yaml:1:`},
	{"transform: [" + strings.Repeat("invert,", 5000) + "]", `:1: transform: the value is longer than 16 KiB`},
	{"objects: [" + strings.Repeat("a,", maxYAMLMarks) + "]", `write a larger one as JSON`},
	{"objects:\n" + strings.Repeat("-\n", maxYAMLMarks), `write a larger one as JSON`},
	{strings.Repeat("%TAG !a! b\n", 101) + "---\nsize: 1", `more than 100 %TAG directives`},
	{`{"objects": [` + strings.Repeat("[],", maxJSONValues), `at most 600000 keys and values`},
	{aliasBomb(), `with its aliases written out`},
	{"objects: " + strings.Repeat("[", 5000) + strings.Repeat("]", 5000), `nested more than 200 deep`},
	{`{"objects": ` + strings.Repeat("[", 5000) + strings.Repeat("]", 5000), `nested more than 200 deep`},
	{"objects:\n" + strings.Repeat("- ", 5000), `nested more than 200 deep`},
}

func TestBadScenesNameTheLineAndTheCause(t *testing.T) {
	w := newWorkshop(t)
	w.write(t, "../../secret.obj", "v")
	for _, test := range badScenes {
		if _, err := w.load(t, test.text); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60q: got %v, want %s", test.text, err, test.want)
		}
	}
}

func TestInstancesCountTowardsTheLimit(t *testing.T) {
	w := newWorkshop(t)
	w.limits.Triangles = 3
	if _, err := w.load(t, "objects: [&two {children: [a.obj, a.obj]}, *two]"); err == nil || !strings.Contains(err.Error(), "MaxTriangles") {
		t.Errorf("got %v", err)
	}
}

func FuzzScene(f *testing.F) {
	for _, test := range badScenes {
		f.Add(test.text[:min(len(test.text), 300)])
	}
	f.Add("version: 1\nkeyframes: [{frame: 0, eye: [1,2,3]}]\nobjects:\n- &x {file: a.obj, color: red, transform: normalize}\n" +
		"- <<: *x\n  blend: basis\n  keyframes: [{frame: 0}, {frame: 2, transform: 'rotate y 180 about center'}]\n  children: [b.obj]\n")
	w := newWorkshop(f)
	w.limits.Triangles = 1000
	f.Fuzz(func(t *testing.T, text string) {
		stage, err := w.load(t, text)
		if err != nil {
			if !strings.Contains(err.Error(), "s.yaml") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		model := stage.At(1)
		for _, in := range model.Instances {
			if in.Object >= len(model.Objects) {
				t.Errorf("object %d of %d", in.Object, len(model.Objects))
			}
		}
	})
}
