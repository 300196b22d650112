package raster

import (
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/kernel"
)

// randomSlivers cross the picture at any slope, or exactly along an axis or a diagonal. Their lengths go up to the
// guard band's, and half have their corners on the samples' own lattice, where the top-left rule decides.
func randomSlivers(random *rand.Rand, count int) (vertices []kernel.Vertex, triangles [][3]uint32) {
	for i := range uint32(count) {
		reach := []int32{70, 200, 7000}[random.IntN(3)] * 256
		dx, dy := random.Int32N(2*reach)-reach, random.Int32N(2*reach)-reach
		if random.IntN(3) == 0 {
			dx, dy = (random.Int32N(3)-1)*reach, (random.Int32N(3)-1)*reach
		}
		x, y, mask := random.Int32N(150*256), random.Int32N(75*256), int32(-1)<<(random.IntN(2)*7)
		// The third corner lies beside one end, or anywhere along the way.
		share, width := []int32{-8, 8, random.Int32N(16) - 8}[random.IntN(3)], 1+random.Int32N(1000)>>random.IntN(4)
		corners := [3][2]int32{
			{x - dx, y - dy}, {x + dx, y + dy},
			{x + dx*share/8 + random.Int32N(2*width) - width, y + dy*share/8 + random.Int32N(2*width) - width},
		}
		for _, c := range corners {
			vertices = append(vertices, kernel.Vertex{X: c[0] & mask, Y: c[1] & mask, ReversedZ: 1 + random.Float32()})
		}
		triangles = append(triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
	}
	return vertices, triangles
}

// Cut-outs are never walked, so their fragments say what the cells must hold.
func TestWalksGiveTheCellsOfFragments(t *testing.T) {
	for _, samples := range []int{1, 4, 8, 16} {
		for _, count := range []int{60, 1600 / samples} {
			vertices, triangles := randomSlivers(rand.New(rand.NewPCG(uint64(samples), uint64(count))), count)
			var want []uint64
			commitAll := func(tile *Tile) {
				for _, f := range tile.Fragments(Cutout, nil, math.MaxInt, nil) {
					tile.Commit(&f)
				}
			}
			cutouts := binAll(kernel.Best(), samples, vertices, triangles, Cutout)
			eachSample(cutouts, commitAll, func(tile *Tile, pixel, sample, _, _ int) {
				want = append(want, tile.Samples(pixel)[sample])
			})
			for _, set := range kernel.Available() {
				g, next := binAll(set, samples, vertices, triangles, Solid), 0
				if walked := len(g.binners[0].slivers) + len(g.binners[1].slivers); walked < count/4 {
					t.Fatalf("only %d of %d triangles are slivers", walked, count)
				}
				if g.Fates() != cutouts.Fates() {
					t.Errorf("%s, %d samples: the fates are %v, not %v", set.Name, samples, g.Fates(), cutouts.Fates())
				}
				eachSample(g, func(*Tile) {}, func(tile *Tile, pixel, sample, x, y int) {
					if got := tile.Samples(pixel)[sample]; got != want[next] {
						t.Fatalf("%s, %d samples, at %d, %d: cell %x, not %x", set.Name, samples, x, y, got, want[next])
					}
					next++
				})
			}
		}
	}
}
