package render

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// wedge is two triangles near the origin, moved along x.
func wedge(x float32, material *mesh.Material) mesh.Instance {
	return mesh.Instance{Matrix: camtrans.Identity(), Mesh: &mesh.Mesh{
		Positions: [][3]float32{{x, 0, 0}, {x + 1, 0, 1}, {x, 1, 0}, {x - 1, 0, 1}},
		UVs:       [2]mesh.Attribute[[2]float32]{{Values: make([][2]float32, 4)}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}, TriangleParts: []mesh.Part{{End: 2, Material: material}},
	}}
}

// hiddenWedges hides a wedge at x = 30 in each way that there is.
func hiddenWedges() map[string]mesh.Instance {
	faint := func(mode mesh.AlphaMode, alpha float32) *mesh.Material {
		material := mesh.NewMaterial("")
		material.Alpha, material.BaseColor[3] = mode, alpha
		return material
	}
	scaled := func(by camtrans.Vec3) mesh.Instance {
		in := wedge(0, nil)
		in.Matrix = camtrans.Translation(camtrans.Vec3{30, 0, 0}).Mul(camtrans.Scaling(by))
		return in
	}
	mapped, colored := faint(mesh.Blend, 1), wedge(30, faint(mesh.Blend, 1))
	replaced, shrunk := wedge(30, nil), wedge(30, nil)
	mapped.OpacityMap = mesh.NewMap(texture.New(image.NewNRGBA(image.Rect(0, 0, 2, 2))))
	colored.Mesh.Colors.Values = make([][4]float32, 4)
	replaced.Material = faint(mesh.Blend, 0)
	shrunk.Mesh.Positions = slices.Repeat([][3]float32{{30, 0, 0}}, 4)
	return map[string]mesh.Instance{
		"scale 0": scaled(camtrans.Vec3{}), "scale 0 on two axes": scaled(camtrans.Vec3{0, 1, 0}),
		"tiny scale": scaled(camtrans.Vec3{1e-5, 1e-5, 1e-5}), "shrunk by a joint": shrunk,
		"alpha 0": wedge(30, faint(mesh.Blend, 0)), "alpha under the cutoff": wedge(30, faint(mesh.Cutout, 0.4)),
		"alpha 0 in a map": wedge(30, mapped), "alpha 0 at the vertices": colored, "alpha 0 from a scene": replaced,
	}
}

func drawInstances(t *testing.T, options Options, instances ...mesh.Instance) *Frame {
	t.Helper()
	model := seal(&mesh.Model{Instances: instances, Objects: []string{""}}, nil)
	frame, err := new(Renderer).Draw(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

func TestWhatIsHiddenDoesNotSetTheFrame(t *testing.T) {
	options := Options{Width: 48, Height: 48, Shadows: true, Ground: true, AO: true}
	alone := drawInstances(t, options, wedge(0, nil))
	for name, hidden := range hiddenWedges() {
		frame := drawInstances(t, options, wedge(0, nil), hidden)
		if frame.Camera != alone.Camera || name != "tiny scale" && !bytes.Equal(frame.Image.Pix, alone.Image.Pix) {
			t.Errorf("%s changes the picture", name)
		}
	}
	flat, glass := wedge(30, nil), mesh.NewMaterial("")
	flat.Matrix = camtrans.Scaling(camtrans.Vec3{1, 1, 0})
	glass.Alpha, glass.BaseColor[3] = mesh.Blend, 0.02
	for name, shown := range map[string]mesh.Instance{"a flattened part": flat, "faint glass": wedge(30, glass)} {
		if drawInstances(t, options, wedge(0, nil), shown).Camera == alone.Camera {
			t.Errorf("%s is left out of the frame", name)
		}
	}
}

func TestABlankPictureNamesAlphaAndScale(t *testing.T) {
	for name, hidden := range hiddenWedges() {
		cause, _, _ := strings.Cut(name, " ")
		if cause != "alpha" && cause != "scale" {
			continue
		}
		warnings := drawInstances(t, Options{Width: 16, Height: 16}, hidden).Warnings
		if len(warnings) != 1 || !errors.Is(warnings[0], ErrBlank) || !strings.Contains(warnings[0].Error(), cause) {
			t.Errorf("%s: got %v", name, warnings)
		}
	}
}
