package camerafile

import (
	"bytes"
	"context"
	"encoding/json"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"softrender/internal/camtrans"
	"softrender/render"
)

type vec = camtrans.Vec3

func randomShot(random *rand.Rand) Shot {
	normal := func() vec { return vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()} }
	pose, _ := camtrans.LookAlong(normal().Scale(math.Pow(10, float64(random.IntN(7)))), normal(), normal())
	left, bottom, near := -random.Float64(), -random.Float64(), 0.1+random.Float64()
	corner := image.Pt(random.IntN(60)-30, random.IntN(60)-30)
	return Shot{
		Camera: camtrans.Camera{Pose: pose, Lens: camtrans.Lens{
			Orthographic: random.IntN(2) == 0, Near: near, Far: near + 1 + 99*random.Float64(),
			Left: left, Right: left + 0.1 + random.Float64(), Bottom: bottom, Top: bottom + 0.1 + random.Float64(),
		}},
		Width: 1 + random.IntN(900), Height: 1 + random.IntN(900),
		Viewport: image.Rectangle{Min: corner, Max: corner.Add(image.Pt(1+random.IntN(900), 1+random.IntN(900)))},
	}
}

func written(t testing.TB, s Shot) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := Write(&text, s); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// edited returns the shot's file with some keys replaced, or removed where the value is nil.
func edited(t *testing.T, s Shot, changes map[string]any) []byte {
	t.Helper()
	var entries map[string]any
	if err := json.Unmarshal(written(t, s), &entries); err != nil {
		t.Fatal(err)
	}
	for key, value := range changes {
		if entries[key] = value; value == nil {
			delete(entries, key)
		}
	}
	text, err := json.Marshal(entries)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// shotFrom reads a file as a render does, with no model.
func shotFrom(t *testing.T, text []byte) (Shot, []string) {
	t.Helper()
	f, err := Parse("camera.json", text, image.Point{})
	if err != nil {
		t.Fatal(err)
	}
	cameras, err := render.Fit(context.Background(), render.Options{Viewport: f.Viewport, View: render.View{Stored: f.Stored}}, render.ViewSet{})
	if err != nil {
		t.Fatal(err)
	}
	return Shot{camtrans.Unflatten(cameras[0]), f.Width, f.Height, f.Viewport}, f.Warnings
}

func TestRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		want := randomShot(random)
		if got, warnings := shotFrom(t, written(t, want)); got != want || warnings != nil {
			t.Fatalf("got %+v %v\nwant %+v", got, warnings, want)
		}
		got, _ := shotFrom(t, edited(t, want, map[string]any{"frustum": nil, "camera_to_world_opengl": nil, "projection": nil}))
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 1e-9)); diff != "" {
			t.Fatalf("from the OpenCV keys alone: %s", diff)
		}
	}
}

// openCVKeys is the file as a user's program reads it.
type openCVKeys struct {
	K      *[3]vec       `json:"K"`
	KOrtho *[3]vec       `json:"K_ortho"`
	Pose   camtrans.Mat4 `json:"world_to_camera_opencv"`
}

func TestOpenCVKeysGiveTheSamePixelLessAHalf(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		s := randomShot(random)
		var file openCVKeys
		if err := json.Unmarshal(written(t, s), &file); err != nil {
			t.Fatal(err)
		}
		world, v := s.Camera.Move(0.3, -0.2, 2).Eye, s.Viewport
		p, k := file.Pose.Point(world), file.K
		if s.Camera.Orthographic {
			p[2], k = 1, file.KOrtho
		}
		toPixels := camtrans.Viewport(float64(v.Min.X), float64(v.Min.Y), float64(v.Dx()), float64(v.Dy()))
		want := toPixels.Point(s.Camera.Projection().Point(s.Camera.View().Point(world)))
		if x, y := k[0].Dot(p)/p[2], k[1].Dot(p)/p[2]; math.Hypot(x+0.5-want[0], y+0.5-want[1]) > 1e-4 {
			t.Fatalf("OpenCV gives %g, %g for pixel %v", x, y, want)
		}
	}
}

const bare = `{"width": 640.0, "height": 480, "K": [[320, 0, 319.5], [0, 480, 119.5], [0, 0, 1]],
 "world_to_camera_opencv": [[0.7071, 0, -0.7071, 0], [0, -1, 0, 0], [-0.7071, 0, -0.7071, 5]]}`

func TestBareOpenCVCamera(t *testing.T) {
	utf16 := []byte{0xff, 0xfe}
	for _, c := range []byte(bare) {
		utf16 = append(utf16, c, 0)
	}
	for _, text := range [][]byte{[]byte(bare), []byte("\ufeff" + bare), utf16} {
		s, _ := shotFrom(t, text)
		c, diagonal := s.Camera, math.Sqrt(0.5)
		got := []vec{c.Eye, c.W, c.V, vec{c.Left, c.Right}.Scale(1 / c.Near), vec{c.Bottom, c.Top}.Scale(1 / c.Near)}
		want := []vec{{5 * diagonal, 0, 5 * diagonal}, {diagonal, 0, diagonal}, {0, 1, 0}, {-1, 1}, {-0.75, 0.25}}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
			t.Error(diff)
		}
		if c.Near >= 5-math.Sqrt2 || c.Near < 3 || c.Far <= 5+math.Sqrt2 || c.Far > 7 {
			t.Errorf("near %g and far %g are not fitted to the cube at distance 5", c.Near, c.Far)
		}
	}
}

func plainShot() Shot {
	pose, _ := camtrans.LookAlong(vec{0, 0, 5}, vec{0, 0, -1}, vec{0, 1, 0})
	lens := camtrans.Lens{Left: -2, Right: 2, Bottom: -1, Top: 1, Near: 2, Far: 9}
	return Shot{Camera: camtrans.Camera{Pose: pose, Lens: lens}, Width: 200, Height: 100}
}

func TestEditsToOpenCVKeysTakeEffect(t *testing.T) {
	s, warnings := shotFrom(t, edited(t, plainShot(), map[string]any{
		"K": rows{{200, 0, 99.5}, {0, 200, 49.5}, {0, 0, 1}}, "nera": 3,
		"world_to_camera_opencv": rows{{1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1, 7}},
	}))
	if s.Camera.Right != 1 || s.Camera.Eye != (vec{0, 0, 7}) {
		t.Errorf("got %+v", s.Camera)
	}
	for _, want := range []string{`"camera_to_world_opengl" is ignored`, `"frustum" is ignored`, `"nera" is ignored; did you mean "near"?`} {
		if !strings.Contains(strings.Join(warnings, "\n"), want) {
			t.Errorf("%q lacks %s", warnings, want)
		}
	}
}

func TestAFileMayLeaveOutItsSizeAndItsRows(t *testing.T) {
	const pose = `"world_to_camera_opencv": [1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 4]`
	for _, test := range []struct {
		k           string
		given, want image.Point
		warnings    int
	}{
		{"[320, 0, 319.5, 0, 320, 239.5, 0, 0, 1]", image.Pt(800, 480), image.Pt(800, 480), 0},
		{"[320, 0, 319.5, 0, 320, 239.5, 0, 0, 1]", image.Point{}, image.Pt(640, 480), 1},
		{"[[320, 0, 320], [0, 320, 240], [0, 0, 1]]", image.Point{}, image.Pt(640, 480), 1},
	} {
		f, err := Parse("c.json", []byte(`{"K": `+test.k+", "+pose+"}"), test.given)
		if err != nil {
			t.Fatal(err)
		}
		across := f.Stored.Camera.Frustum[1] - f.Stored.Camera.Frustum[0]
		if f.Viewport.Size() != test.want || len(f.Warnings) != test.warnings ||
			f.Stored.Camera.Eye != (render.Vector{0, 0, 4}) || math.Abs(across-float64(test.want.X)/320) > 1e-12 {
			t.Errorf("%s in %v: got %+v, %+v", test.k, test.given, f, f.Stored)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	change := func(pairs ...any) string {
		changes := map[string]any{}
		for i := 0; i < len(pairs); i += 2 {
			changes[pairs[i].(string)] = pairs[i+1]
		}
		return string(edited(t, plainShot(), changes))
	}
	const pose = "world_to_camera_opencv"
	for want, text := range map[string]string{
		"c.json:1: not valid JSON":      "",
		"c.json:3: not valid JSON":      "{\n\"width\": 1,\n\"near\": NaN}",
		"holds a JSON array":            "[]",
		"a number out of range":         `{"near": 1e999}`,
		"this is a transforms.json":     `{"frames": []}`,
		"has version 2":                 change("version", 2),
		`"width" is missing`:            change("width", nil),
		`"height" is 20000`:             change("height", 20000),
		`"width" must be a whole`:       change("width", 1.5),
		`"viewport" must be four`:       change("viewport", []int{0, 0, 0, 5}),
		`"projection" must be`:          change("projection", "fisheye"),
		`"K" is for a perspective`:      change("projection", "ortho"),
		`the file has "k"`:              change("K", nil, "frustum", nil, "projection_opengl", nil, "k", 1),
		`"K" must be 3 rows of 3`:       change("K", []any{[]any{1, nil, 0}, []int{0, 1, 0}, []int{0, 0, 1}}),
		`"K" must be [[fx`:              change("K", rows{{9, 0, 0}, {0, 9, 0}, {5, 5, 1}}),
		"focal lengths":                 change("K", rows{{-9, 0, 0}, {0, 9, 0}, {0, 0, 1}}),
		"a tilted sensor":               change("distortion", []int{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0}),
		`"distortion_model" must be`:    change("distortion_model", "division"),
		`"t" is missing`:                change(pose, nil, "camera_to_world_opengl", nil, "R", []int{0, 0, 0}),
		"glFrustum":                     change("K", nil, "frustum", nil, "projection_opengl", rowsOf(plainShot().Camera.Projection().Transposed())),
		`"near" (9) must be less`:       change("near", 9),
		"more than 0 in perspective":    change("near", 0),
		"each pair rising":              change("frustum", []int{1, 0, 0, 1}),
		pose + `" is missing`:           change(pose, nil, "camera_to_world_opengl", nil, "view_opengl", nil),
		pose + `" must be 4 rows`:       change(pose, rows{{1, 0, 0}}),
		"scales or shears":              change(pose, rows{{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}}),
		"mirrors":                       change(pose, rows{{1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, 1, 0}}),
		"0, 0, 0, 1; the matrix may be": change(pose, rows{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {1, 2, 3, 1}}),
	} {
		if _, err := Parse("c.json", []byte(text), image.Point{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "camera.json")
	if _, err := Read(path, image.Point{}); err == nil || !strings.Contains(err.Error(), "camera.json: cannot read the camera") {
		t.Errorf("got %v for a missing file", err)
	}
	s := plainShot()
	s.Viewport = image.Rect(10, 20, 110, 70)
	if err := os.WriteFile(path, written(t, s), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := Read(path, image.Point{})
	if err != nil || f.ViewportIn(400, 200) != image.Rect(20, 40, 220, 140) {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestTransforms(t *testing.T) {
	frames := []Frame{{Shot: plainShot(), Path: filepath.Join("train", "0.png")}, {Shot: plainShot(), Path: "1.png"}}
	decoded := func() (file map[string]any) {
		var text bytes.Buffer
		if err := WriteTransforms(&text, Dataset{Frames: frames}); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(text.Bytes(), &file); err != nil {
			t.Fatal(err)
		}
		return file
	}
	matrix := []any{[]any{1., 0., 0., 0.}, []any{0., 1., 0., 0.}, []any{0., 0., 1., 5.}, []any{0., 0., 0., 1.}}
	want := map[string]any{
		"version": 1., "camera_model": "OPENCV", "camera_angle_x": math.Pi / 2, "camera_angle_y": 2 * math.Atan(0.5),
		"fl_x": 100., "fl_y": 100., "cx": 100., "cy": 50., "w": 200., "h": 100., "near": 2., "far": 9.,
		"frames": []any{
			map[string]any{"file_path": "train/0.png", "transform_matrix": matrix},
			map[string]any{"file_path": "1.png", "transform_matrix": matrix},
		},
	}
	if diff := cmp.Diff(want, decoded(), cmpopts.EquateApprox(0, 1e-14)); diff != "" {
		t.Error(diff)
	}
	frames[1].Width = 400
	if file := decoded(); file["fl_x"] != nil || file["frames"].([]any)[1].(map[string]any)["fl_x"] != 200. {
		t.Errorf("lenses that differ are not given frame by frame: %v", file)
	}
	frames[1].Camera.Orthographic = true
	if err := WriteTransforms(new(bytes.Buffer), Dataset{Frames: frames}); err == nil {
		t.Error("an orthographic camera was written as a pinhole")
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(bare))
	f.Add(written(f, plainShot()))
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := Parse("c.json", text, image.Point{})
		if err == nil {
			o := render.Options{Width: file.Width, Height: file.Height, View: render.View{Stored: file.Stored}}
			_, err = render.Fit(t.Context(), o, render.ViewSet{})
		}
		if err != nil && strings.ContainsFunc(err.Error(), unicode.IsControl) {
			t.Fatalf("the message holds a control character: %q", err)
		}
	})
}
