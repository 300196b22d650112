package look

import (
	"image"
	"math"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func TestPassesSeeFaintGlassButNotClearGlass(t *testing.T) {
	for alpha, object := range map[float32]uint32{0.01: 1, 0.001: 2} {
		f := frameOf(5, quad(paint(1, 1, 1, alpha), vec{0, 0, 1}, vec{1, 0, 0}, vec{0, 1, 0}),
			quad(nil, vec{}, vec{1, 0, 0}, vec{0, 1, 0}))
		if got := survey(t, f)[image.Pt(2, 2)].Object; got != object {
			t.Errorf("with alpha %v the pass shows object %d, want %d", alpha, got, object)
		}
	}
}

func TestNormalPassTakesTheInverseTransposeUnlessFlat(t *testing.T) {
	m := quad(nil, vec{}, vec{1, 0, 0}, vec{0, 1, 0})
	m.Normals.Values = slices.Repeat([][3]float32{{0.6, 0, 0.8}}, 4)
	f := frameOf(5, m)
	f.Transform = camtrans.Scaling(vec{3, 1, 1})
	for flat, want := range map[bool]vec{false: vec{0.6 / 3, 0, 0.8}.Unit(), true: {0, 0, 1}} {
		f.Flat = flat
		if got := survey(t, f)[image.Pt(2, 2)].Normal; got.Sub(want).Length() > 1e-6 {
			t.Errorf("flat %v: the normal is %v, want %v", flat, got, want)
		}
	}
}

func TestObjectPassAddsThePartToTheInstance(t *testing.T) {
	m := quad(nil, vec{}, vec{1, 0, 0}, vec{0, 1, 0})
	m.TriangleParts = []mesh.Part{{End: 1}, {End: 2, Object: 2}}
	f := frameOf(4, m)
	f.Model.Instances[0].Object = 4
	for oneObject, want := range map[bool][2]uint32{false: {5, 7}, true: {5, 5}} {
		f.Model.Instances[0].OneObject = oneObject
		hits := survey(t, f)
		if got := [2]uint32{hits[image.Pt(3, 3)].Object, hits[image.Pt(0, 0)].Object}; got != want {
			t.Errorf("one object %v: the parts are numbered %v, want %v", oneObject, got, want)
		}
	}
}

func TestDepthPassFollowsALine(t *testing.T) {
	hits := survey(t, frameOf(9, &mesh.Mesh{
		Positions: [][3]float32{{-1, 0, 1}, {1, 0, -1}}, Lines: [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1}},
	}))
	for x := range 9 {
		// The camera is at z = 5.
		if got, want := hits[image.Pt(x, 4)].Depth, 4+float64(2*x+1)/9; math.Abs(got-want) > 1e-6 {
			t.Errorf("column %d is at depth %v, want %v", x, got, want)
		}
	}
}
