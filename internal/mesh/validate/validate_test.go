package validate

import (
	"math"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

func TestValidationStopsWhatKernelsCannotRead(t *testing.T) {
	for want, spoil := range map[string]func(*mesh.Mesh){
		"a vertex index is out of range":             func(m *mesh.Mesh) { m.Triangles[5][2] = uint32(len(m.Positions)) },
		"a vertex coordinate is not a finite number": func(m *mesh.Mesh) { m.Positions[3][1] = float32(math.Inf(-1)) },
		"a normal index is out of range":             func(m *mesh.Mesh) { m.Normals.Values = m.Normals.Values[1:] },
		"a mesh's parts do not cover it":             func(m *mesh.Mesh) { m.TriangleParts[0].End++ },
	} {
		m := &mesh.Mesh{Positions: make([][3]float32, 4), Triangles: make([][3]uint32, 6), TriangleParts: []mesh.Part{{End: 6}}}
		m.Normals.Values = make([][3]float32, 4)
		model := &mesh.Model{Instances: []mesh.Instance{{Mesh: m}}}
		if err := Model(parallel.Team{}, model); err != nil {
			t.Fatal(err)
		}
		spoil(m)
		if err := Model(parallel.Team{}, model); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
