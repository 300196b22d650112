package raster

import (
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/kernel"
)

// Two sheets of opposite winding cross each other. Binned one triangle at a time, they make no groups.
func TestGroupsGiveTheCellsOfSingleTriangles(t *testing.T) {
	const across, down, side, firstVertex, firstID = 80, 42, 2 * 256, 16, 1000
	random, vertices := rand.New(rand.NewPCG(7, 8)), make([]kernel.Vertex, firstVertex)
	var triangles [][3]uint32
	for i := range uint32(2 * across * down) {
		x, y, sheet := i%across, i/across%down, i/(across*down)
		vertices = append(vertices, kernel.Vertex{
			X: int32(x*side) + random.Int32N(100) - side, Y: int32(y*side) + random.Int32N(100) - side,
			ReversedZ: [2]float32{2, 1 + float32(x)/25}[sheet],
		})
		if x > 0 && y > 0 {
			b, c := [2]uint32{i - 1, i - across}[sheet], [2]uint32{i - across, i - 1}[sheet]
			triangles = append(triangles, [3]uint32{i, b, c}, [3]uint32{c, b, i - across - 1})
		}
	}
	draw := func(mirrored bool, runLength int) (cells []uint64, groupedRuns int) {
		g, id := &Grid{Vertices: vertices}, firstID
		g.Reset(kernel.Best(), pictureSize, scissor, 4, 1)
		for some := range slices.Chunk(triangles, runLength) {
			g.Binner(0).Triangles(&Run{
				Surface: Surface{Mirrored: mirrored}, Triangles: some, FirstID: id,
				FirstVertex: firstVertex, VertexCount: len(vertices) - firstVertex,
			}, nil)
			id += len(some)
		}
		eachSample(g, func(*Tile) {}, func(tile *Tile, pixel, sample, _, _ int) {
			cells = append(cells, tile.Samples(pixel)[sample])
		})
		return cells, len(g.Binner(0).runs)
	}
	for _, mirrored := range []bool{false, true} {
		want, groupedAlone := draw(mirrored, 1)
		got, grouped := draw(mirrored, 3000)
		if groupedAlone > 0 || grouped < 2 {
			t.Fatalf("%d single triangles and %d long runs made groups", groupedAlone, grouped)
		}
		if !slices.Equal(got, want) {
			t.Errorf("mirrored %v: the cells differ", mirrored)
		}
	}
}
