package raster

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/kernel"
)

// oracle is the plainest rasterizer: it reports whether a triangle covers a position, and its reversed Z there.
func oracle(v [3]kernel.Vertex, x, y int) (covered bool, reversedZ float64) {
	side := func(a, b kernel.Vertex, x, y int) int {
		return int(b.X-a.X)*(y-int(a.Y)) - int(b.Y-a.Y)*(x-int(a.X))
	}
	if side(v[0], v[1], int(v[2].X), int(v[2].Y)) < 0 {
		v[1], v[2] = v[2], v[1]
	}
	area := side(v[0], v[1], int(v[2].X), int(v[2].Y))
	for i := range v {
		a, b := v[(i+1)%3], v[(i+2)%3]
		weight, topOrLeft := side(a, b, x, y), b.Y < a.Y || b.Y == a.Y && b.X > a.X
		if weight < 0 || weight == 0 && !topOrLeft || area == 0 {
			return false, 0
		}
		reversedZ += float64(v[i].ReversedZ) * float64(weight) / float64(area)
	}
	return true, reversedZ
}

// picture is three tiles by three, the last ones partly outside it, and a scissor that cuts others.
var (
	pictureSize = image.Pt(150, 75)
	scissor     = image.Rect(3, 1, 149, 75)
)

// binAll shares the triangles between two binners.
func binAll(set *kernel.Set, samples int, vertices []kernel.Vertex, triangles [][3]uint32, layer Layer) *Grid {
	g := &Grid{Vertices: vertices}
	g.Reset(set, pictureSize, scissor, samples, 2)
	for worker, span := range [][2]int{{len(triangles) / 2, len(triangles)}, {0, len(triangles) / 2}} {
		run := Run{
			Surface: Surface{Layer: layer}, Triangles: triangles[span[0]:span[1]], VertexCount: len(vertices),
			FirstID: span[0],
		}
		g.Binner(worker).Triangles(&run, nil)
	}
	return g
}

// eachSample draws every tile, and visits its samples with their positions in subpixels.
func eachSample(g *Grid, drawn func(*Tile), visit func(tile *Tile, pixel, sample, x, y int)) {
	tile := NewTile()
	for number := range g.Tiles() {
		tile.Select(g, number)
		tile.DrawSolid()
		drawn(tile)
		for y := tile.Scissor.Min.Y; y < tile.Scissor.Max.Y; y++ {
			for x := tile.Scissor.Min.X; x < tile.Scissor.Max.X; x++ {
				for sample, offset := range g.pattern.Offsets {
					pixel := y%kernel.TileHeight*kernel.TileWidth + x%kernel.TileWidth
					visit(tile, pixel, sample, x*256+int(offset[0])*16, y*256+int(offset[1])*16)
				}
			}
		}
	}
}

// randomTriangles are tiny, small, large, as large as the guard band, or slivers. Half of them
// have their corners on the samples' own lattice, where the top-left rule decides.
func randomTriangles(random *rand.Rand, count int) (vertices []kernel.Vertex, triangles [][3]uint32) {
	for i := range uint32(count) {
		reach := []int32{2, 10, 60, 200, 7000}[random.IntN(5)] * 256
		x, y, mask := random.Int32N(150*256), random.Int32N(75*256), int32(-1)<<(random.IntN(2)*7)
		for corner := range 3 {
			v := kernel.Vertex{X: x + random.Int32N(2*reach) - reach, Y: y + random.Int32N(2*reach) - reach}
			if corner == 2 && i%4 == 0 {
				v.X, v.Y = vertices[3*i].X+random.Int32N(400), vertices[3*i].Y+random.Int32N(400)
			}
			v.X, v.Y, v.ReversedZ = v.X&mask, v.Y&mask, 1+random.Float32()+100/float32(reach/256+10)
			vertices = append(vertices, v)
		}
		triangles = append(triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
	}
	return vertices, triangles
}

func TestMatchesThePlainRasterizer(t *testing.T) {
	for _, samples := range []int{1, 4, 8, 16} {
		vertices, triangles := randomTriangles(rand.New(rand.NewPCG(uint64(samples), 1)), 20+160/samples)
		var cells []uint64
		eachSample(binAll(kernel.Best(), samples, vertices, triangles, Solid), func(*Tile) {},
			func(tile *Tile, pixel, sample, x, y int) {
				cell := tile.Samples(pixel)[sample]
				cells = append(cells, cell)
				nearest, shown := 0.0, 0.0
				for id := range triangles {
					if covered, reversedZ := oracle([3]kernel.Vertex(vertices[3*id:]), x, y); covered {
						nearest = max(nearest, reversedZ)
						if int(kernel.CellID(cell)) == id {
							shown = reversedZ
						}
					}
				}
				// A back face is pushed back by its slope, which is steep on these triangles.
				if (cell == 0) != (nearest == 0) || cell != 0 && (shown == 0 || shown < nearest*0.97) ||
					math.Abs(float64(kernel.CellReversedZ(cell))-shown) > 0.03*shown {
					t.Fatalf("%d samples, at %d, %d: triangle %d at %v, but the oracle has %v, nearest %v",
						samples, x, y, kernel.CellID(cell), kernel.CellReversedZ(cell), shown, nearest)
				}
			})
		for _, set := range kernel.Available()[1:] {
			next := 0
			eachSample(binAll(set, samples, vertices, triangles, Solid), func(*Tile) {},
				func(tile *Tile, pixel, sample, x, y int) {
					if next++; tile.Samples(pixel)[sample] != cells[next-1] {
						t.Fatalf("%d samples, at %d, %d: %s differs from %s",
							samples, x, y, set.Name, kernel.Best().Name)
					}
				})
		}
	}
}

// With nothing to hide them, the fragments show each triangle's own coverage and reversed Z.
func TestFragmentsMatchThePlainRasterizer(t *testing.T) {
	vertices, triangles := randomTriangles(rand.New(rand.NewPCG(5, 6)), 60)
	var found map[[2]int]Fragment
	collect := func(tile *Tile) {
		found = map[[2]int]Fragment{}
		for _, f := range tile.Fragments(Blended, nil, math.MaxInt, nil) {
			found[[2]int{int(f.Pixel), int(f.ID())}] = f
		}
	}
	eachSample(binAll(kernel.Best(), 4, vertices, triangles, Blended), collect, func(_ *Tile, pixel, sample, x, y int) {
		for id := range triangles {
			corners := [3]kernel.Vertex(vertices[3*id:])
			f := found[[2]int{pixel, id}]
			covered, reversedZ := oracle(corners, x, y)
			if covered != (f.Mask>>sample&1 != 0) {
				t.Fatalf("triangle %d at %d, %d: the oracle says covered is %v", id, x, y, covered)
			}
			got := float64(kernel.CellReversedZ(f.Cell(Offsets(4)[sample])))
			if covered && doubleArea(&corners) < 0 && math.Abs(got-reversedZ) > 1e-4*reversedZ {
				t.Fatalf("triangle %d at %d, %d: reversedZ %v, not %v", id, x, y, got, reversedZ)
			}
		}
	})
}

func TestTessellationHitsEverySampleOnce(t *testing.T) {
	for _, step := range []int32{3, 23, 90} {
		random := rand.New(rand.NewPCG(uint64(step), 1))
		across := uint32(150/step + 4)
		var vertices []kernel.Vertex
		var triangles [][3]uint32
		for i := range across * across {
			jittered := func(cell uint32) int32 { return ((int32(cell)-1)*step*256 + random.Int32N(step*100)) &^ 31 }
			vertices = append(vertices, kernel.Vertex{X: jittered(i % across), Y: jittered(i / across), ReversedZ: 1})
			if i%across > 0 && i > across {
				triangles = append(triangles, [3]uint32{i, i - 1, i - across},
					[3]uint32{i - 1, i - across, i - across - 1})
			}
		}
		for _, samples := range []int{1, 4, 8, 16} {
			var hits [kernel.TilePixels][kernel.MaxSamples]int
			count := func(tile *Tile) {
				clear(hits[:])
				for _, f := range tile.Fragments(Cutout, nil, math.MaxInt, nil) {
					for sample := range samples {
						hits[f.Pixel][sample] += int(f.Mask >> sample & 1)
					}
				}
			}
			eachSample(binAll(kernel.Best(), samples, vertices, triangles, Cutout), count,
				func(_ *Tile, pixel, sample, x, y int) {
					if hits[pixel][sample] != 1 {
						t.Fatalf("step %d, %d samples: %d hits at %d, %d", step, samples, hits[pixel][sample], x, y)
					}
				})
		}
	}
}

func TestEqualDepthsGoToTheFrontFaceThenTheEarlierTriangle(t *testing.T) {
	for _, side := range []int32{40 * 256, 400 * 256} {
		vertices := []kernel.Vertex{{ReversedZ: 1}, {X: side, ReversedZ: 2}, {Y: side, ReversedZ: 3}}
		back, front := [3]uint32{0, 1, 2}, [3]uint32{0, 2, 1}
		g := binAll(kernel.Best(), 4, vertices, [][3]uint32{back, front, front, back}, Solid)
		eachSample(g, func(*Tile) {}, func(tile *Tile, pixel, sample, x, y int) {
			if cell := tile.Samples(pixel)[sample]; (x+y < int(side)) != (kernel.CellID(cell) == 1) {
				t.Fatalf("at %d, %d: triangle %d", x, y, kernel.CellID(cell))
			}
		})
	}
}

func BenchmarkBinAndFill(b *testing.B) {
	for _, set := range kernel.Available() {
		for _, side := range []int32{2, 16, 100} {
			random := rand.New(rand.NewPCG(1, 1))
			var vertices []kernel.Vertex
			var triangles [][3]uint32
			for i := range uint32(200000 / side / side) {
				x, y := random.Int32N(150*256), random.Int32N(75*256)
				vertices = append(vertices, kernel.Vertex{X: x, Y: y, ReversedZ: 1},
					kernel.Vertex{X: x + side*256, Y: y, ReversedZ: 2}, kernel.Vertex{
						X: x, Y: y + side*256, ReversedZ: 3,
					})
				triangles = append(triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
			}
			b.Run(fmt.Sprintf("%s/%dpx", set.Name, side), func(b *testing.B) {
				tile := NewTile()
				for b.Loop() {
					g := binAll(set, 4, vertices, triangles, Solid)
					for number := range g.Tiles() {
						tile.Select(g, number)
						tile.DrawSolid()
					}
				}
			})
		}
	}
}

// One winding is skipped where the other hides it, which must change no cell.
func TestTheFarSideShowsWhereverItIsNearer(t *testing.T) {
	// sheet is small triangles over the whole picture, at one reversed Z but for a bump at one vertex.
	sheet := func(vertices []kernel.Vertex, triangles [][3]uint32, reversedZ, bump float32,
		flip uint32) ([]kernel.Vertex, [][3]uint32) {
		const across, down, side = 17, 10, 10 * 256
		first := uint32(len(vertices))
		for i := range uint32(across * down) {
			vertices = append(vertices, kernel.Vertex{
				X: int32(i % across * side), Y: int32(i / across * side), ReversedZ: reversedZ,
			})
			if a := first + i; i%across < across-1 && i/across < down-1 {
				b, c := [2]uint32{a + 1, a + across}[flip], [2]uint32{a + across, a + 1}[flip]
				triangles = append(triangles, [3]uint32{a, b, c}, [3]uint32{c, b, a + across + 1})
			}
		}
		vertices[first+2*across+3+5*flip].ReversedZ += bump
		return vertices, triangles
	}
	for flip := range uint32(2) {
		vertices, triangles := sheet(nil, nil, 2, 9, flip)
		nearCount := len(triangles)
		vertices, triangles = sheet(vertices, triangles, 1, 4, 1-flip)
		vertices[nearCount/3].ReversedZ = 0.5 // a dent that lets the far sheet through
		var apart []uint64
		for _, list := range [][][3]uint32{triangles[:nearCount], triangles[nearCount:]} {
			eachSample(binAll(kernel.Best(), 4, vertices, list, Solid), func(*Tile) {},
				func(tile *Tile, pixel, sample, _, _ int) {
					apart = append(apart, tile.Samples(pixel)[sample]>>32)
				})
		}
		next, shown := 0, 0
		eachSample(binAll(kernel.Best(), 4, vertices, triangles, Solid), func(*Tile) {},
			func(tile *Tile, pixel, sample, x, y int) {
				cell := tile.Samples(pixel)[sample]
				if cell>>32 != max(apart[next], apart[len(apart)/2+next]) {
					t.Fatalf("at %d, %d: not the nearer of the two sheets", x, y)
				}
				if next++; int(kernel.CellID(cell)) >= nearCount {
					shown++
				}
			})
		if shown == 0 {
			t.Fatal("the far sheet never shows, so nothing was tested")
		}
	}
}
