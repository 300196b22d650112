package transform

import (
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

// openRing builds most of a torus where m puts it, so that back faces show through the cut.
// Its normals come from the moved surface itself and owe nothing to a normal matrix.
func openRing(m camtrans.Mat4, mirrored bool) *mesh.Model {
	const along, round = 60, 40
	at := func(i, j float64) camtrans.Vec3 {
		sinA, cosA := math.Sincos(1.5 * math.Pi * i / along)
		sinB, cosB := math.Sincos(2 * math.Pi * j / round)
		return m.Point(camtrans.Vec3{(2 + cosB) * cosA, (2 + cosB) * sinA, sinB - 6})
	}
	ring, outwards := &mesh.Mesh{}, 1.0
	if mirrored {
		outwards = -1
	}
	for v := range uint32((along + 1) * round) {
		const step = 1e-3
		i, j := float64(v/round), float64(v%round)
		normal := at(i+step, j).Sub(at(i-step, j)).Cross(at(i, j+step).Sub(at(i, j-step))).Unit().Scale(outwards)
		ring.Positions, ring.Normals.Values = append(ring.Positions, at(i, j).Narrow()), append(ring.Normals.Values, normal.Narrow())
		if next := v - v%round + (v+1)%round; i < along {
			ring.Triangles = append(ring.Triangles, [3]uint32{v, v + round, next}, [3]uint32{next, v + round, next + round})
		}
	}
	if mirrored {
		for i, t := range ring.Triangles {
			ring.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
	ring.TriangleParts = []mesh.Part{{End: len(ring.Triangles)}}
	return &mesh.Model{Instances: []mesh.Instance{{Mesh: ring, Matrix: camtrans.Identity()}}, Objects: []string{"ring"}}
}

// picture fits a camera and draws, as a render with no camera flags does.
func picture(t *testing.T, model *mesh.Model, m camtrans.Mat4, style look.Look) *image.NRGBA {
	t.Helper()
	const side = 96
	camera, err := framing.Fit(framing.Of(parallel.Team{}, model, m), framing.Request{Width: side, Height: side})
	if err != nil {
		t.Fatal(err)
	}
	style.Color = look.DefaultColor
	drawn := new(image.NRGBA)
	stats, err := look.NewRenderer(nil).Draw(parallel.Team{}, &look.Frame{
		Model: model, Transform: m, Camera: camera, Up: camtrans.Vec3{0, 1, 0},
		Width: side, Height: side, Viewport: image.Rect(0, 0, side, side), Samples: 1, Look: style,
	}, drawn)
	if err != nil || stats.Blank {
		t.Fatalf("error %v, blank %v", err, stats.Blank)
	}
	return drawn
}

// wantAlike allows for a vertex that rounds to the next subpixel.
func wantAlike(t *testing.T, got, want *image.NRGBA) {
	t.Helper()
	const levels, channels = 3, 40
	different := 0
	for i := range got.Pix {
		if gap := int(got.Pix[i]) - int(want.Pix[i]); gap > levels || gap < -levels {
			different++
		}
	}
	if different > channels {
		t.Errorf("%d channel values differ", different)
	}
}

func TestATransformDrawsLikeAMeshMovedBeforehand(t *testing.T) {
	looks := map[string]look.Look{
		"lambert":           {Shading: shade.Lambert},
		"front faces":       {Shading: shade.Lambert, Cull: pipeline.CullBack},
		"back faces":        {Shading: shade.Lambert, Cull: pipeline.CullFront},
		"flat":              {Shading: shade.Lambert, Flat: true},
		"normals":           {Shading: shade.Normal},
		"studio, one-sided": {Shading: shade.Studio, Cull: pipeline.CullBack},
	}
	for text, mirrored := range map[string]bool{
		"rotate 1,2,3 40 about center; translate 1e4,0,0": false,
		"scale 3,1,0.5":                 false,
		"shear xy=0.8 zx=-0.5":          false,
		"scale 1e-9,2e-9,1e-9":          false,
		"reflect 1,1,0":                 true,
		"scale -1,2,1; shear yz=1":      true,
		"scale -1,-1,2":                 false,
		"scale -2; rotate x 70; invert": true,
	} {
		model := openRing(camtrans.Identity(), false)
		m, err := evaluate(model.Bounds, text)
		if err != nil {
			t.Fatal(err)
		}
		for name, style := range looks {
			t.Run(text+", "+name, func(t *testing.T) {
				wantAlike(t, picture(t, model, m, style), picture(t, openRing(m, mirrored), camtrans.Identity(), style))
			})
		}
	}
}

func TestProjectionsDrawLikeAMeshMovedBeforehand(t *testing.T) {
	for _, text := range []string{
		"flatten 1,1,3 2", "scale 1,1,0", "project 2", "project -2; normalize",
		"matrix 1,0,0,0 0,1,0,0 0,0,1,0 0.1,0,-0.1,1", "matrix 1,0,0,0 0,1,0,0 0,0,1,0 0,0,0,2",
	} {
		t.Run(text, func(t *testing.T) {
			model := openRing(camtrans.Identity(), false)
			m, err := evaluate(model.Bounds, text)
			if err != nil {
				t.Fatal(err)
			}
			style := look.Look{Shading: shade.Lambert}
			wantAlike(t, picture(t, model, m, style), picture(t, openRing(m, false), camtrans.Identity(), style))
		})
	}
}
