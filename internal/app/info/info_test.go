package info

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// pair is two instances of a mesh that has a triangle of glass, a bare one and a line.
func pair() *mesh.Model {
	glass := mesh.NewMaterial("glass")
	glass.BaseColor, glass.Alpha = [4]float32{1, 0.2159, 0, 0.5}, mesh.Blend
	m := &mesh.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {9, 9, 9}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 1}}, TriangleParts: []mesh.Part{{End: 1, Material: glass}, {End: 2, Object: 1}},
		Lines: [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1, Object: 1}},
	}
	return &mesh.Model{
		Objects: []string{"pane", "frame\x1b[2J", "copy"},
		Instances: []mesh.Instance{
			{Mesh: m, Matrix: camtrans.Identity()},
			{Mesh: m, Matrix: camtrans.Translation(camtrans.Vec3{0, 0, 3}), Object: 2, OneObject: true},
		},
	}
}

func TestInstancesCountAndMaterialsAreListedOnce(t *testing.T) {
	r := New(pair(), camtrans.Identity(), nil)
	want := []Object{{1, "pane", Counts{1, 0, 0}}, {2, "frame\x1b[2J", Counts{1, 1, 0}}, {3, "copy", Counts{2, 1, 0}}}
	if diff := cmp.Diff(want, r.Objects); diff != "" {
		t.Error(diff)
	}
	if r.Counts != (Counts{4, 2, 0}) || r.Meshes != 1 || r.Bounds.Max != (camtrans.Vec3{1, 2, 3}) {
		t.Errorf("got %+v within %+v", r, r.Bounds)
	}
	if len(r.Materials) != 1 || r.Materials[0].Color != "#ff800080" {
		t.Errorf("the materials are %+v", r.Materials)
	}
}

func TestTextIsShortAndSafe(t *testing.T) {
	r := New(pair(), camtrans.Translation(camtrans.Vec3{5_000_000.25, 0, 0}), nil)
	r.Triangles = 1_002_003
	var text strings.Builder
	if err := r.WriteText(&text, 2); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"1,002,003", "5000000.25,0,0 to 5000001.25,2,3", `frame\x1b[2J  1 triangle, 1 line`, "and 1 more"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in:\n%s", want, text.String())
		}
	}
}

func TestMaterialsThatReadTheSameAreFolded(t *testing.T) {
	model := pair()
	glass := *model.Instances[0].Mesh.TriangleParts[0].Material
	model.Instances[1].Material = &glass
	if got := New(model, camtrans.Identity(), nil).Materials; len(got) != 1 {
		t.Errorf("a copy is listed again: %+v", got)
	}
	glass.Roughness /= 2
	if got := New(model, camtrans.Identity(), nil).Materials; len(got) != 2 {
		t.Errorf("a different material is not listed: %+v", got)
	}
}
