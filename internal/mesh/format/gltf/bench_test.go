package gltf

import (
	"testing"

	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// gridSample has a million triangles with normals and UVs.
func gridSample() *sample {
	const side = 709
	var (
		positions, normals [][3]float32
		uvs                [][2]float32
		indices            []uint32
	)
	for i := range uint32(side * side) {
		x, y := float32(i%side), float32(i/side)
		positions, normals, uvs = append(positions, [3]float32{x, y, 0}), append(normals, [3]float32{0, 0, 1}), append(uvs, [2]float32{x, y})
		if x > 0 && y > 0 {
			indices = append(indices, i, i-1, i-side, i-1, i-side-1, i-side)
		}
	}
	s := newSample()
	s.draw(dict{"indices": s.accessor(indices), "attributes": dict{
		"POSITION": s.accessor(positions), "NORMAL": s.accessor(normals), "TEXCOORD_0": s.accessor(uvs),
	}})
	return s
}

func BenchmarkMillionTriangles(b *testing.B) {
	s := gridSample()
	for _, form := range []struct {
		name string
		data []byte
	}{{"glb", s.glb()}, {"embedded", s.embedded()}} {
		b.Run(form.name, func(b *testing.B) {
			b.SetBytes(int64(len(form.data)))
			for b.Loop() {
				l := source.NewLoader(source.Options{Team: parallel.NewTeam(b.Context(), 0)})
				if _, err := Read(l, source.FromBytes(form.name, form.data)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
