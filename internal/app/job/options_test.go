package job

import (
	"encoding/json"
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/pipeline"
)

// flags makes options from name=value texts.
func flags(t *testing.T, texts ...string) Options {
	t.Helper()
	var options Options
	for _, text := range texts {
		name, value, _ := strings.Cut(text, "=")
		if err := options.Set(name, value); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return options
}

func mustSettle(t *testing.T, options Options) *settings {
	t.Helper()
	s, err := options.settings()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestDefaults(t *testing.T) {
	s := mustSettle(t, Options{})
	want := look.Look{Color: look.DefaultColor, EdgeColor: look.DefaultEdgeColor}
	if diff := cmp.Diff(want, s.look); diff != "" || s.width != 1024 || s.height != 1024 || s.samples != 8 {
		t.Errorf("%dx%d with %d samples %s", s.width, s.height, s.samples, diff)
	}
}

func TestEveryOfferedChoiceIsAccepted(t *testing.T) {
	for _, option := range Declared() {
		for _, choice := range option.Choices {
			unfinished := option.Name == "transform" || strings.ContainsAny(choice, "=:")
			if err := new(Options).Set(option.Name, choice); err != nil && !unfinished {
				t.Errorf("--%s %s: %v", option.Name, choice, err)
			}
		}
	}
}

func TestKeysAndFlagsFillTheSameSettings(t *testing.T) {
	var line map[string]any
	if err := json.Unmarshal([]byte(`{
		"Size": [64, 32], "cull": "front", "shadows": true, "line_width": 2.5, "view": ["top", "iso"], "up": [0, 0, -1],
		"light": ["1, 0, 0", {"point": [0, 3, 0], "color": "#f00", "intensity": 2}]}`), &line); err != nil {
		t.Fatal(err)
	}
	var keys Options
	for name, value := range line {
		if err := keys.SetFrom(Origin{File: "jobs.jsonl", Line: 1}, name, value); err != nil {
			t.Fatal(err)
		}
	}
	want := look.Look{
		Color: look.DefaultColor, EdgeColor: look.DefaultEdgeColor, Cull: pipeline.CullFront, Shadows: true, LineWidth: 2.5,
		Lights: []look.Light{
			{Vector: camtrans.Vec3{1, 0, 0}, Color: color.NRGBA{255, 255, 255, 255}, Intensity: 1},
			{Vector: camtrans.Vec3{0, 3, 0}, Point: true, Color: color.NRGBA{255, 0, 0, 255}, Intensity: 2},
		},
	}
	typed := flags(t, "size=64x32", "cull=front", "shadows=true", "line-width=2.5", "view=top,iso", "up=-z",
		"light=directional x", "light=point=0,3,0 color=red intensity=2")
	for _, s := range []*settings{mustSettle(t, keys), mustSettle(t, typed)} {
		if diff := cmp.Diff(want, s.look); diff != "" {
			t.Error(diff)
		}
		if s.width != 64 || s.height != 32 || len(s.views) != 2 || *s.camera.Up != (camtrans.Vec3{0, 0, -1}) {
			t.Errorf("got %+v", s)
		}
	}
}

func TestBadValuesAreRefusedWhenSet(t *testing.T) {
	for text, want := range map[string]string{
		"size=16385": "16384", "viewport=0,0,0,5": "at least 1", "aa=2": "1, 4, 8 or 16", "view=top,top": "twice",
		"light=color=red": "directional or point", "light=point=1,2,3 intensty=2": `"intensity"`, "light=point": "no value",
		"pass=depth": "names no file", "pass=dpeth=d.npy": `"depth"`, "pass=depth=d.jpg": "neither .npy nor .png",
		"output={nam}.png": `"name"`, "output={name.png": "not closed", "output={frame:0}.png": "digits", "output=": "empty",
		"view-set=sphere": "sphere:N", "turntable=0": "from 1", "transform=rotate w 3": "rotate", "szie=1": `"size"`,
	} {
		name, value, _ := strings.Cut(text, "=")
		if err := new(Options).Set(name, value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestOverDropsOnlyWhatCannotStay(t *testing.T) {
	base := flags(t, "eye=1,2,3", "target=0,0,0", "fov=50", "shadows=true", "ground=true", "transform=scale 2", "size=8")
	for over, dropped := range map[string][]string{
		"view=top": {"eye"}, "projection=ortho": {"fov"}, "shading=unlit": {"shadows"}, "camera=c.json": {"eye", "target"},
		"look=0,0,1": {"target"}, "view-set=sphere:3": {"eye"}, "turntable=3": nil,
	} {
		layered := flags(t, over).Over(base)
		var got []string
		for _, v := range base.values {
			if !layered.Has(v.option.Name) {
				got = append(got, v.option.Name)
			}
		}
		if err := layered.Check(); err != nil || !cmp.Equal(got, dropped) {
			t.Errorf("%s dropped %v, want %v; %v", over, got, dropped, err)
		}
	}
	if s := mustSettle(t, flags(t, "transform=scale 3").Over(base)); len(s.transform) != 1 {
		t.Errorf("a repeatable option has %d values, want the upper one alone", len(s.transform))
	}
}

func TestCopiesAreIndependent(t *testing.T) {
	original := flags(t, "size=8", "aa=1")
	changed := original
	if err := changed.Set("size", "9"); err != nil || original.Text("size") != "8" {
		t.Errorf("the original's size is %q; %v", original.Text("size"), err)
	}
}

func outputPaths(j Job) (string, error) {
	plan, err := j.Plan()
	if err != nil {
		return "", err
	}
	var paths []string
	for _, output := range plan.Outputs() {
		paths = append(paths, filepath.ToSlash(output.Path))
	}
	return strings.Join(paths, " "), nil
}

func TestTemplates(t *testing.T) {
	for _, test := range []struct{ input, dir, output, want string }{
		{"a/b/Cat.OBJ.gz", "", "out/{dir}/{name}-{ext}.png", "out/a/b/Cat-OBJ.png"},
		{"../cat.obj", "", "{dir}/{name}.png", "cat.png"},
		{"cat.obj", "x/y", "out/{dir}/{VIEW}{frame}{frame:2}.png", "out/x/y/default000000.png"},
		{"{view}.obj", "", "{{{name}}}.png", "{{view}}.png"},
		{".hidden", "", "../{name}.png", "../.hidden.png"},
		{"-.obj", "", "{name}", "./-"},
		{"cat.obj", "", "out/", "out/cat.png"},
		{"...obj", "", "out/{name}/x.png", "would lead out"},
		{"cat.obj", "../..", "out/{dir}/{name}.png", "would lead out"},
	} {
		got, err := outputPaths(Job{Inputs: []string{test.input}, Dir: test.dir, Options: flags(t, "output="+test.output)})
		if got != test.want && (err == nil || !strings.Contains(err.Error(), test.want)) {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
}

func TestPathsInAFileStartFromIt(t *testing.T) {
	var options Options
	for name, value := range map[string]any{"output": `out\{name}.png`, "pass": map[string]any{"mask": "m.png", "depth": "d.npy"}} {
		if err := options.SetFrom(Origin{File: filepath.Join("{lists}", "jobs.jsonl"), Line: 1}, name, value); err != nil {
			t.Fatal(err)
		}
	}
	const want = "{lists}/out/cat.png {lists}/d.npy {lists}/m.png"
	if got, err := outputPaths(Job{Inputs: []string{"cat.obj"}, Options: options}); got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFingerprintFollowsWhatReachesTheOutputs(t *testing.T) {
	fingerprint := func(texts ...string) string {
		plan, err := Job{Inputs: []string{"cat.obj"}, Options: flags(t, texts...)}.Plan()
		if err != nil {
			t.Fatal(err)
		}
		return plan.Fingerprint()
	}
	const scale, move = "transform=scale 2", "transform=translate 1,0,0"
	base := fingerprint("size=8", scale, move)
	if base != fingerprint(scale, "threads=3", "aa=8", move, "size=8") {
		t.Error("the order of options, the threads or a spelt-out default changed it")
	}
	for _, other := range [][]string{{"size=9", scale, move}, {"size=8", move, scale}, {"size=8", scale, move, "output=b.png"}} {
		if fingerprint(other...) == base {
			t.Errorf("%v did not change it", other)
		}
	}
}
