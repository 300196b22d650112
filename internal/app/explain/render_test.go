package explain

import (
	"image"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// specks has one small triangle round each point, each an object of its own.
func specks(points []vec) *mesh.Model {
	speck := &mesh.Mesh{
		Positions:     [][3]float32{{-0.05, -0.03, 0}, {0.05, -0.03, 0}, {0, 0.06, 0}},
		Triangles:     [][3]uint32{{0, 1, 2}},
		TriangleParts: []mesh.Part{{End: 1}},
	}
	model := &mesh.Model{}
	for i, p := range points {
		model.Instances = append(model.Instances, mesh.Instance{Mesh: speck, Matrix: camtrans.Translation(p), Object: i})
		model.Objects = append(model.Objects, string(rune('a'+i)))
	}
	return model
}

// centroid returns the middle of what was drawn.
func centroid(picture *image.NRGBA) vec {
	var sum vec
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			sum = sum.Add(vec{float64(x) + 0.5, float64(y) + 0.5, 1}.Scale(float64(picture.NRGBAAt(x, y).A)))
		}
	}
	return vec{sum[0] / sum[2], sum[1] / sum[2]}
}

func TestPointsAndPixelsAgreeWithThePicture(t *testing.T) {
	points := []vec{{0, 0, 0}, {1, 0.2, -0.3}, {-0.4, 0.9, 0.2}, {0.5, -0.6, 0.1}}
	for name, request := range map[string]framing.Request{
		"perspective":  {Roll: 10, Margin: new(0.2)},
		"orthographic": {Projection: framing.Orthographic, Margin: new(0.2)},
		"off axis":     {Frustum: &[4]float64{-0.1, 0.5, -0.3, 0.2}, Margin: new(0.2)},
	} {
		t.Run(name, func(t *testing.T) {
			f := &look.Frame{
				Model: specks(points), Transform: camtrans.Shear([3][3]float64{{0, 0.3}}).Mul(camtrans.Scaling(vec{-2, 2, 1})),
				Up: vec{0, 1, 0}, Width: 300, Height: 200, Viewport: image.Rect(30, -10, 290, 190), Samples: 16,
				Look: look.Look{Shading: shade.Unlit, Color: look.DefaultColor},
			}
			request.Width, request.Height = f.Viewport.Dx(), f.Viewport.Dy()
			var err error
			if f.Camera, err = framing.Fit(framing.Of(parallel.Team{}, f.Model, f.Transform), request); err != nil {
				t.Fatal(err)
			}
			for i, point := range mustExplain(t, f, points).Points {
				alone := *f
				alone.Model = specks(points[i : i+1])
				picture := new(image.NRGBA)
				_, err := look.NewRenderer(nil).Draw(parallel.Team{}, &alone, picture)
				if err != nil {
					t.Fatal(err)
				}
				if at := centroid(picture); !(at.Sub(vec{point.Pixel[0], point.Pixel[1]}).Length() < 0.15) {
					t.Errorf("point %d is drawn at %v and explained at %v", i, at, point.Pixel)
				}
				wantPickedBack(t, f, i, image.Pt(int(point.Pixel[0]), int(point.Pixel[1])), points[i])
			}
		})
	}
}

func wantPickedBack(t *testing.T, f *look.Frame, index int, pixel image.Point, near vec) {
	t.Helper()
	report := mustExplain(t, f, nil, pixel, image.Pt(0, 0))
	s, number := report.Pixels[0].Surface, uint32(index+1)
	if s == nil || s.Object != number || s.Triangle != number || s.ObjectName != f.Model.Objects[index] || report.Pixels[1].Hit {
		t.Fatalf("pixel %v shows %+v, and the corner %+v", pixel, s, report.Pixels[1])
	}
	if offset := vec(s.Model).Sub(near); offset.Length() > 0.03 || offset[2] > 1e-4 || offset[2] < -1e-4 {
		t.Errorf("pixel %v leads to %v, off the triangle round %v", pixel, s.Model, near)
	}
	again := mustExplain(t, f, []vec{vec(s.Model)}).Points[0].Pixel
	if (vec{again[0] - 0.5, again[1] - 0.5}).Sub(vec{float64(pixel.X), float64(pixel.Y)}).Length() > 0.01 {
		t.Errorf("pixel %v comes back as %v", pixel, again)
	}
}
