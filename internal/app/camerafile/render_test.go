package camerafile

import (
	"bytes"
	"encoding/json"
	"image"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// octahedron is the surface |x| + |y| + |z| = 1 round centre.
func octahedron(centre vec) *mesh.Model {
	m := &mesh.Mesh{
		Origin:        centre,
		Positions:     [][3]float32{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}},
		TriangleParts: []mesh.Part{{End: 8}},
	}
	for i := range uint32(4) {
		m.Triangles = append(m.Triangles, [3]uint32{i, (i + 1) % 4, 4}, [3]uint32{(i + 1) % 4, i, 5})
	}
	return &mesh.Model{Instances: []mesh.Instance{{Mesh: m, Matrix: camtrans.Identity()}}, Objects: []string{"octahedron"}}
}

func frameOf(model *mesh.Model, s Shot) *look.Frame {
	return &look.Frame{
		Model: model, Transform: camtrans.Identity(), Camera: s.Camera, Up: vec{0, 1, 0},
		Width: s.Width, Height: s.Height, Viewport: s.Viewport, Samples: 8,
		Look: look.Look{Shading: shade.Lambert, Color: look.DefaultColor},
	}
}

func TestAWrittenCameraExplainsAndReproducesItsPicture(t *testing.T) {
	centre := vec{5e6, -3, 2e5}
	model := octahedron(centre)
	for name, request := range map[string]framing.Request{
		"perspective":  {Roll: 20},
		"orthographic": {Projection: framing.Orthographic},
		"off axis":     {Frustum: &[4]float64{-0.1, 0.5, -0.3, 0.1}},
	} {
		t.Run(name, func(t *testing.T) {
			s := Shot{Width: 150, Height: 110, Viewport: image.Rect(20, 5, 140, 105)}
			request.Width, request.Height = s.Viewport.Dx(), s.Viewport.Dy()
			var err error
			if s.Camera, err = framing.Fit(framing.Of(parallel.Team{}, model, camtrans.Identity()), request); err != nil {
				t.Fatal(err)
			}
			wantDepthOnOctahedron(t, frameOf(model, s), written(t, s), centre)

			read, _ := shotFrom(t, written(t, s))
			if !bytes.Equal(pixels(t, frameOf(model, s)), pixels(t, frameOf(model, read))) {
				t.Error("the camera that was read draws another picture")
			}
		})
	}
}

func pixels(t *testing.T, f *look.Frame) []byte {
	t.Helper()
	picture := new(image.NRGBA)
	_, err := look.NewRenderer(nil).Draw(parallel.Team{}, f, picture)
	if err != nil {
		t.Fatal(err)
	}
	return picture.Pix
}

// wantDepthOnOctahedron projects each depth back as docs/cameras.md says.
func wantDepthOnOctahedron(t *testing.T, f *look.Frame, text []byte, centre vec) {
	t.Helper()
	var file openCVKeys
	if err := json.Unmarshal(text, &file); err != nil {
		t.Fatal(err)
	}
	toWorld, _ := file.Pose.Inverse()
	covered, worst := 0, 0.0
	err := look.NewRenderer(nil).Survey(parallel.Team{}, f, func(x, y int, hit pipeline.Hit) {
		k, spread := file.K, hit.Depth
		if k == nil {
			k, spread = file.KOrtho, 1
		}
		seen := vec{(float64(x) - k[0][2]) / k[0][0] * spread, (float64(y) - k[1][2]) / k[1][1] * spread, hit.Depth}
		p := toWorld.Point(seen).Sub(centre)
		covered, worst = covered+1, max(worst, math.Abs(math.Abs(p[0])+math.Abs(p[1])+math.Abs(p[2])-1))
	})
	if err != nil || covered < 2000 || !(worst < 2e-4) {
		t.Errorf("%d pixels land up to %g from the surface; error %v", covered, worst, err)
	}
}
