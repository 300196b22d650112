package mesh

import (
	"math"
	"testing"

	"softrender/internal/sys/parallel"
)

func TestValidationStopsWhatKernelsCannotRead(t *testing.T) {
	for want, spoil := range map[string]func(*Mesh){
		"a vertex index is out of range":             func(m *Mesh) { m.Triangles[5][2] = uint32(len(m.Positions)) },
		"a vertex coordinate is not a finite number": func(m *Mesh) { m.Positions[3][1] = float32(math.Inf(-1)) },
		"a normal index is out of range":             func(m *Mesh) { m.Normals.Values = m.Normals.Values[1:] },
		"a mesh's parts do not cover it":             func(m *Mesh) { m.TriangleParts[0].End++ },
	} {
		m := &Mesh{Positions: make([][3]float32, 4), Triangles: make([][3]uint32, 6), TriangleParts: []Part{{End: 6}}}
		m.Normals.Values = make([][3]float32, 4)
		model := &Model{Instances: []Instance{{Mesh: m}}}
		if err := model.Validate(parallel.Team{}); err != nil {
			t.Fatal(err)
		}
		spoil(m)
		if err := model.Validate(parallel.Team{}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
