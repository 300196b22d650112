package raster

import (
	"math/rand/v2"
	"testing"

	"softrender/internal/kernel"
)

// A stamp is placed anew for each sample, and must stop at the sides of tiles and of the scissor.
func TestStampsGiveTheCellsOfFill(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var (
		vertices  []kernel.Vertex
		triangles [][3]uint32
	)
	for i := range uint32(6000) {
		x, y, mask := random.Int32N(154*256)-512, random.Int32N(79*256)-512, int32(-1)<<(random.IntN(2)*7)
		for range 3 {
			vertices = append(vertices, kernel.Vertex{
				X: (x + random.Int32N(1000)) & mask, Y: (y + random.Int32N(1000)) & mask, ReversedZ: 1 + random.Float32(),
			})
		}
		triangles = append(triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
	}
	portable, _ := kernel.Named("portable")
	for _, samples := range []int{1, 4, 8, 16} {
		var want []uint64
		for _, set := range append([]*kernel.Set{portable}, kernel.Available()...) {
			next := 0
			eachSample(binAll(set, samples, vertices, triangles, Solid), func(*Tile) {},
				func(tile *Tile, pixel, sample, x, y int) {
					got := tile.Samples(pixel)[sample]
					if next == len(want) {
						want = append(want, got)
					}
					if got != want[next] {
						t.Fatalf("%s, %d samples, at %d, %d: cell %x, not %x", set.Name, samples, x, y, got, want[next])
					}
					next++
				})
		}
	}
}
