package coplanar

import (
	"math"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// terrain is a square of side x side cells of size 1, in bands that each have a material.
func terrain(side, bands int, height func(x, y float64) float64) *mesh.Mesh {
	m := &mesh.Mesh{}
	for y := range side + 1 {
		for x := range side + 1 {
			z := height(float64(x), float64(y))
			m.Positions = append(m.Positions, [3]float32{float32(x), float32(y), float32(z)})
			if i, up := uint32(len(m.Positions)-1), uint32(side+1); x > 0 && y > 0 {
				m.Triangles = append(m.Triangles, [3]uint32{i - up - 1, i - up, i}, [3]uint32{i - up - 1, i, i - 1})
			}
		}
	}
	for band := range bands {
		part := mesh.Part{End: (band + 1) * len(m.Triangles) / bands, Material: mesh.NewMaterial("")}
		m.TriangleParts = append(m.TriangleParts, part)
	}
	return m
}

func level(_, _ float64) float64 { return 0 }
func ramp(x, _ float64) float64  { return (x - 1.5) / 500 }
func hills(x, y float64) float64 { return 9 * math.Sin(x/20) * math.Cos(y/13) }

func modelOf(meshes ...*mesh.Mesh) *mesh.Model {
	model := &mesh.Model{}
	for _, m := range meshes {
		model.Instances = append(model.Instances, mesh.Instance{Mesh: m, Matrix: camtrans.Identity()})
	}
	return model
}

func TestFacesThatDoNotOverlapAreLeftAlone(t *testing.T) {
	turned := terrain(4, 1, level)
	for i := range turned.Triangles {
		slices.Reverse(turned.Triangles[i][:])
	}
	for name, model := range map[string]*mesh.Model{
		"neighbours":   modelOf(terrain(8, 5, level)),
		"a small gap":  modelOf(terrain(8, 1, level), terrain(4, 1, func(_, _ float64) float64 { return 2e-4 })),
		"crossing":     modelOf(terrain(8, 1, level), terrain(4, 1, ramp)),
		"back to back": modelOf(terrain(8, 1, level), turned),
	} {
		if found := Find(parallel.Team{}, model, true); found != nil {
			t.Errorf("%s: found the decals %v", name, found.Decals)
		}
	}
}

// The decal is a corner of the terrain with its rim cut back, so most of its triangles are duplicates.
func TestADecalOnALargeCurvedMeshIsFoundWhole(t *testing.T) {
	ground, decal := terrain(150, 1, hills), terrain(60, 1, hills)
	first, second := decal.Positions[0], decal.Positions[1]
	decal.Positions[0] = [3]float32{0.5, 0, (first[2] + second[2]) / 2}
	found := Find(parallel.Team{}, modelOf(ground, decal), false)
	for i := int32(2); int(i) < len(decal.Triangles); i++ {
		if under := i/120*300 + i%120; found == nil || found.Compare(int32(len(ground.Triangles))+i, under) <= 0 {
			t.Fatalf("triangle %d of the decal does not lie on %d", i, under)
		}
	}
}

func TestAFlattenedInstanceIsADecal(t *testing.T) {
	model := modelOf(terrain(2, 1, hills), terrain(8, 1, level))
	model.Instances[0].Matrix = camtrans.Scaling(camtrans.Vec3{0.7, 0.7, 0})
	found := Find(parallel.Team{}, model, false)
	if found == nil || !slices.Equal(found.Decals, []int32{0, 1, 2, 3, 4, 5, 6, 7}) {
		t.Errorf("found %+v", found)
	}
}

func TestAFaceOfAnotherColourIsADecal(t *testing.T) {
	m := terrain(1, 1, level)
	m.Positions = append(m.Positions, [3]float32{0.5, 0.1, 0}, [3]float32{0.9, 0.1, 0}, [3]float32{0.9, 0.5, 0})
	m.Triangles, m.TriangleParts = append(m.Triangles, [3]uint32{4, 5, 6}), []mesh.Part{{End: 3}}
	m.Colors.Values, m.Colors.Corners = [][4]float32{{0, 0, 1, 1}, {1, 0, 0, 1}}, [][3]uint32{{}, {}, {1, 1, 1}}
	if found := Find(parallel.Team{}, modelOf(m), false); found == nil || found.Compare(2, 0) <= 0 {
		t.Errorf("found %+v", found)
	}
}

func TestAHeapOfFacesEndsTheSearch(t *testing.T) {
	s := newSearch(parallel.Team{}, modelOf(slices.Repeat([]*mesh.Mesh{terrain(1, 1, level)}, 4000)...), false)
	s.steps = mostSteps - 100_000
	s.run()
	if s.steps > mostSteps+100_000 {
		t.Errorf("it took %d steps", s.steps)
	}
}

func BenchmarkFindWithoutOverlaps(b *testing.B) {
	model := modelOf(terrain(700, 8, hills))
	for b.Loop() {
		Find(parallel.Team{}, model, false)
	}
}
