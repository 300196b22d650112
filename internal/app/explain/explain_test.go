package explain

import (
	"encoding/json"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/sys/parallel"
)

type vec = camtrans.Vec3

// plainFrame has no model, and numbers that can be followed on paper.
func plainFrame() *look.Frame {
	pose, _ := camtrans.LookAlong(vec{0, 0, 5}, vec{0, 0, -1}, vec{0, 1, 0})
	return &look.Frame{
		Transform: camtrans.Translation(vec{1, 0, 0}),
		Camera:    camtrans.Camera{Pose: pose, Lens: camtrans.Perspective(90, 2, 1, 9)},
		Width:     200, Height: 100, Viewport: image.Rect(0, 0, 200, 100),
	}
}

func mustExplain(t *testing.T, f *look.Frame, points []vec, pixels ...image.Point) *Report {
	t.Helper()
	report, err := New(parallel.NewTeam(t.Context(), 2), f, Scene{}, points, pixels)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestJSONAgainstWorkedValues(t *testing.T) {
	const worked = `{
	"width": 200, "height": 100,
	"camera": {"projection": "perspective", "eye": [0,0,5], "look": [0,0,-1], "up": [0,1,0],
		"fov": 90, "fov_x": 126.86989764584402, "frustum": [-2,2,-1,1], "near": 1, "far": 9},
	"model":      [[1,0,0,1], [0,1,0,0], [0,0,1,0], [0,0,0,1]],
	"view":       [[1,0,0,0], [0,1,0,0], [0,0,1,-5], [0,0,0,1]],
	"projection": [[0.5,0,0,0], [0,1,0,0], [0,0,-1.25,-2.25], [0,0,-1,0]],
	"mvp":        [[0.5,0,0,0.5], [0,1,0,0], [0,0,-1.25,4], [0,0,-1,5]],
	"viewport":   [[100,0,0,100], [0,-50,0,50], [0,0,0.5,0.5], [0,0,0,1]],
	"camtrans": {
		"translate": [[1,0,0,0], [0,1,0,0], [0,0,1,-5], [0,0,0,1]],
		"rotate":    [[1,0,0,0], [0,1,0,0], [0,0,1,0], [0,0,0,1]],
		"scale":     [[0.0555555555556,0,0,0], [0,0.111111111111,0,0], [0,0,0.111111111111,0], [0,0,0,1]],
		"unhinge":   [[1,0,0,0], [0,1,0,0], [0,0,1.125,0.125], [0,0,-1,0]]},
	"points": [
		{"model": [1,1,1], "world": [2,1,1], "view": [2,1,-4], "clip": [1,1,2.75,4], "ndc": [0.25,0.25,0.6875],
			"pixel": [125,37.5,0.84375], "inside": true, "clipped_by": []},
		{"model": [0,0,5], "world": [1,0,5], "view": [1,0,0], "clip": [0.5,0,-2.25,0], "ndc": [null,null,null],
			"pixel": [null,null,null], "inside": false, "clipped_by": ["near"]}],
	"pixels": [{"pixel": [0,99], "near": [-1.99,-0.99,4], "far": [-17.91,-8.91,-4], "hit": false}]}`
	text, err := json.Marshal(mustExplain(t, plainFrame(), []vec{{1, 1, 1}, {0, 0, 5}}, image.Pt(0, 99)))
	if err != nil {
		t.Fatal(err)
	}
	var got, want any
	if json.Unmarshal(text, &got) != nil || json.Unmarshal([]byte(worked), &want) != nil {
		t.Fatalf("not JSON: %s", text)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-10)); diff != "" {
		t.Error(diff)
	}
}

func TestClippingPlanesAreNamed(t *testing.T) {
	for point, want := range map[vec]string{
		{-20, 0, 0}: "left", {20, 20, 0}: "right top", {0, -6, 0}: "bottom", {0, 0, -5}: "far",
		{-1, 0, 4.5}: "near", {0, 0, 50}: "near", {9, 5, 0}: "", {-1, 0, -4}: "",
	} {
		got := mustExplain(t, plainFrame(), []vec{point}).Points[0]
		if strings.Join(got.ClippedBy, " ") != want || got.Inside != (want == "") {
			t.Errorf("%v: clipped by %q, inside %v; want %q", point, got.ClippedBy, got.Inside, want)
		}
	}
}

func TestText(t *testing.T) {
	f := plainFrame()
	f.Camera.Lens = camtrans.Orthographic(4, 2, 1, 9)
	report := mustExplain(t, f, []vec{{9, 9, 1}}, image.Pt(3, 4))
	report.Pixels[0].Surface = &Surface{Object: 2, ObjectName: "a\x1b[2Jb", Triangle: 7, Depth: 1.5, World: Vector{1234567.125, math.NaN(), 0}}
	var text strings.Builder
	if err := report.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"Camera: orthographic, 4 high, for 200x100 pixels",
		"Projection (view to clip)\n    0.25  0     0      0\n    0     0.5   0      0\n    0     0    -0.25  -1.25\n",
		"Point 9,9,1: clipped by the right and top planes\n",
		"Pixel 3,4: triangle 7 of object 2 (a", "1234567.125  none",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is missing from\n%s", want, &text)
		}
	}
	if strings.Contains(text.String(), "Camtrans") || strings.Contains(text.String(), "\x1b") {
		t.Errorf("camtrans factors or an escape in\n%q", &text)
	}
}

func TestAPixelOutsideThePictureIsRefused(t *testing.T) {
	_, err := New(parallel.Team{}, plainFrame(), Scene{}, nil, []image.Point{{200, 0}})
	if err == nil || !strings.Contains(err.Error(), "from 0,0 to 199,99") {
		t.Errorf("got %v", err)
	}
}
