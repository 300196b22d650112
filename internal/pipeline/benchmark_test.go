package pipeline

import (
	"errors"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// grid is a square from -2 to 2, cut into 2·side² triangles.
func grid(side int) *mesh.Mesh {
	m, up := &mesh.Mesh{}, uint32(side+1)
	at := func(i int) float32 { return float32(4*i)/float32(side) - 2 }
	for row := range side + 1 {
		for column := range side + 1 {
			i := uint32(len(m.Positions))
			m.Positions = append(m.Positions, [3]float32{at(column), at(row), 0})
			if row > 0 && column > 0 {
				m.Triangles = append(m.Triangles, [3]uint32{i - up - 1, i - up, i}, [3]uint32{i - up - 1, i, i - 1})
			}
		}
	}
	return m
}

// BenchmarkStages times the stages that come before the tiles, on a million triangles.
// Package look has the benchmarks of whole frames.
func BenchmarkStages(b *testing.B) {
	m, r := grid(707), NewRenderer(kernel.Best())
	var v *View
	for _, stage := range []struct {
		name string
		run  func() error
	}{
		{"set-up", func() error {
			v = whiteView(b, m, 1080, 1)
			r.begin(v)
			return v.placeInstances()
		}},
		{"vertices", func() error { return r.projectVertices(v) }},
		{"binning", func() error {
			r.begin(v)
			return r.binPrimitives(v)
		}},
	} {
		err := stage.run()
		b.Run(stage.name, func(b *testing.B) {
			for b.Loop() {
				err = errors.Join(err, stage.run())
			}
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}
