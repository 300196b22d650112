package job

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

// slope is a triangle in the plane x + 2y + 4z = 4.
const slope = "v 4 0 0\nv 0 2 0\nv 0 0 1\nf 1 2 3\n"

// planIn plans a render of model.obj in a new working folder.
func planIn(t *testing.T, options ...string) *Plan {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("model.obj", []byte(slope), 0o644); err != nil {
		t.Fatal(err)
	}
	plan, err := Job{Inputs: []string{"model.obj"}, Options: flags(t, options...)}.Plan()
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func mustRead(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func readFloats(t *testing.T, name string) []float32 {
	t.Helper()
	_, data, _ := bytes.Cut(mustRead(t, name)[10:], []byte("\n"))
	values := make([]float32, len(data)/4)
	if _, err := binary.Decode(data, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return values
}

func TestDepthLandsOnTheMesh(t *testing.T) {
	const width, height = 60, 40
	for _, lens := range [][]string{{"fov=40"}, {"fov=40", "viewport=10,-5,45,50"}, {"ortho-height=5"}} {
		plan := planIn(t, append(lens, "size=60x40", "pass=depth=d.npy", "pass=normal=n.npy", "camera-out=c.json")...)
		if _, err := new(Runner).Run(plan); err != nil {
			t.Fatal(err)
		}
		var camera struct {
			K        *[3][3]float64
			ToCamera camtrans.Mat4 `json:"world_to_camera_opencv"`
		}
		if err := json.Unmarshal(mustRead(t, "c.json"), &camera); err != nil {
			t.Fatal(err)
		}
		toWorld, _ := camera.ToCamera.Inverse()
		normals, plane, covered := readFloats(t, "n.npy"), camtrans.Vec3{1, 2, 4}, 0
		for i, depth := range readFloats(t, "d.npy") {
			if depth == 0 {
				continue
			}
			covered++
			x, y, z := float64(i%width), float64(i/width), float64(depth)
			seen := camtrans.Vec3{(x + 0.5 - width/2) * 5 / height, (y + 0.5 - height/2) * 5 / height, z}
			if k := camera.K; k != nil {
				seen = camtrans.Vec3{(x - k[0][2]) / k[0][0] * z, (y - k[1][2]) / k[1][1] * z, z}
			}
			normal := camtrans.Widen([3]float32(normals[3*i:]))
			if off := toWorld.Point(seen).Dot(plane) - 4; math.Abs(off) > 0.01 || normal.Dot(plane.Unit()) < 0.9999 {
				t.Fatalf("%v: pixel %g,%g is %g off the plane, with the normal %v", lens, x, y, off, normal)
			}
		}
		if covered < 100 {
			t.Errorf("%v: only %d pixels are covered", lens, covered)
		}
	}
}

func wantOnlyTheModel(t *testing.T) {
	t.Helper()
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAStoppedRunWritesNothing(t *testing.T) {
	plan := planIn(t, "size=8", "turntable=3", "output=out/{frame}.png")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (&Runner{Team: parallel.NewTeam(ctx, 1)}).Run(plan); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantOnlyTheModel(t)
}

func mustFit(t *testing.T, plan *Plan) *Loaded {
	t.Helper()
	loaded, err := plan.Load(parallel.Team{})
	if err != nil {
		t.Fatal(err)
	}
	if err := loaded.Fit(); err != nil {
		t.Fatal(err)
	}
	return loaded
}

func inView(camera camtrans.Camera, p camtrans.Vec3) bool {
	ndc := camera.Projection().Mul(camera.View()).Point(p)
	return max(math.Abs(ndc[0]), math.Abs(ndc[1]), math.Abs(ndc[2])) <= 1
}

func TestGroundLeavesRoomForItsShadow(t *testing.T) {
	// The model's longest side is 4, so the shadow reaches 0.6 past its foot.
	rim := []camtrans.Vec3{{4.6, 0, 0}, {-0.6, 0, 0}, {0, 0, 1.6}, {-0.6, 0, 1}, {4, 0, -0.6}}
	for ground, want := range map[string]bool{"true": true, "false": false} {
		_, o, err := mustFit(t, planIn(t, "ground="+ground)).Picture(0)
		if err != nil {
			t.Fatal(err)
		}
		if got := !slices.ContainsFunc(rim, func(p camtrans.Vec3) bool { return !inView(camtrans.Unflatten(*o.Camera), p) }); got != want {
			t.Errorf("with ground %s, the whole rim in view is %v", ground, got)
		}
	}
}

func TestSpinKeepsTheModelBetweenFittedPlanes(t *testing.T) {
	_, turned, err := mustFit(t, planIn(t, "view=front", "projection=ortho")).Spin(91)
	if err != nil {
		t.Fatal(err)
	}
	first, last := turned(0), turned(90)
	tip := camtrans.Vec3{4 * last.Transform[0][0], 4 * last.Transform[1][0], 4 * last.Transform[2][0]}
	if depth := -camtrans.Unflatten(*last.Camera).View().Point(tip)[2]; tip != (camtrans.Vec3{0, 0, -4}) || depth > last.Camera.Far || *first.Camera != *last.Camera {
		t.Errorf("the tip is at %v, %g deep, for the camera %+v", tip, depth, last.Camera)
	}
}
