package fbx

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// terrain is a grid of quads with normals and UVs at each corner, as exporters write them.
func terrain(side int) *sample {
	var (
		vertices, normals, uvs floats
		polygons, uvIndices    ints
	)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range (side + 1) * (side + 1) {
		x, y := float64(i%(side+1)), float64(i/(side+1))
		vertices, uvs = append(vertices, x, y, random.Float64()/4), append(uvs, x/float64(side), y/float64(side))
	}
	for i := range side * side {
		at, row := int32(i+i/side), int32(side+1)
		polygons = append(polygons, at, at+1, at+row+1, -at-row-1)
		uvIndices = append(uvIndices, at, at+1, at+row+1, at+row)
		for _, vertex := range uvIndices[4*i:] {
			normals = append(normals, vertices[3*vertex+2], 0, 1)
		}
	}
	s := newSample()
	s.connect(s.add("Geometry", "", "Mesh", e("Vertices", vertices), e("PolygonVertexIndex", polygons),
		layerElement("Normal", "ByPolygonVertex", "Direct", e("Normals", normals)),
		layerElement("UV", "ByPolygonVertex", "IndexToDirect", e("UV", uvs), e("UVIndex", uvIndices)),
	), s.model(0, "terrain"))
	return s
}

// BenchmarkRead shows how time and memory grow with ten times the triangles.
func BenchmarkRead(b *testing.B) {
	for _, side := range []int{224, 707} {
		s := terrain(side)
		for form, data := range [][]byte{s.binary(7700), s.text()} {
			b.Run(fmt.Sprintf("%s/%d", []string{"binary", "text"}[form], 2*side*side), func(b *testing.B) {
				b.SetBytes(int64(len(data)))
				b.ReportAllocs()
				for b.Loop() {
					l := source.NewLoader(source.Options{Team: parallel.NewTeam(b.Context(), 0)})
					if _, err := Read(l, source.FromBytes("terrain", data)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
