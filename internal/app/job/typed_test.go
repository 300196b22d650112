package job

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

// A long model needs very different distances from its end and from its side.
func TestTypedOrbitIsACircle(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"plank.obj": "v -5 -1 -1\nv 5 -1 1\nv 0 1 0\nf 1 2 3\n",
		"orbit.yaml": "blend: typed\nelevation: 0\nobjects: [plank.obj]\n" +
			"keyframes: [{frame: 0, azimuth: 0}, {frame: 4, azimuth: 360}]\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := Job{Inputs: []string{filepath.Join(folder, "orbit.yaml")}}.PlanPictures()
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := plan.Load(parallel.NewTeam(t.Context(), 1))
	if err == nil {
		err = loaded.Fit()
	}
	if err != nil {
		t.Fatal(err)
	}
	var radius float64
	for frame, direction := range []camtrans.Vec3{{0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 0, 1}} {
		_, o, err := loaded.Picture(frame)
		if err != nil {
			t.Fatal(err)
		}
		eye := camtrans.Unflatten(*o.Camera).Eye
		if frame == 0 {
			radius = eye.Length()
		}
		if off := eye.Sub(direction.Scale(radius)).Length(); math.IsNaN(off) || off > 1e-6 {
			t.Errorf("frame %d: the eye is at %v, want %v", frame, eye, direction.Scale(radius))
		}
	}
}
