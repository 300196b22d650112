package surface

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// shoelace is the signed area of an outline in the plane z = 0.
func shoelace(outline ...[3]float32) (area float64) {
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		area += (float64(a[0])*float64(b[1]) - float64(b[0])*float64(a[1])) / 2
	}
	return area
}

// checkCount holds what is promised of any outline, and returns the triangles.
func checkCount(t *testing.T, cutter *Triangulator, outline [][3]float32) [][3]uint32 {
	t.Helper()
	kept := [3]uint32{7, 8, 9}
	triangles := cutter.Append([][3]uint32{kept}, outline)
	if triangles[0] != kept || len(triangles)-1 != max(len(outline)-2, 0) {
		t.Fatalf("%d corners gave %d triangles after %v", len(outline), len(triangles)-1, triangles[0])
	}
	for _, triangle := range triangles[1:] {
		if int(slices.Max(triangle[:])) >= len(outline) {
			t.Fatalf("triangle %v of %d corners", triangle, len(outline))
		}
	}
	return triangles[1:]
}

// checkInside relies on signed areas always adding up to the outline's: if none has the wrong
// sign, the triangles cover the inside once and the outside not at all.
func checkInside(t *testing.T, cutter *Triangulator, outline [][3]float32) {
	t.Helper()
	want, got := shoelace(outline...), 0.0
	for _, triangle := range checkCount(t, cutter, outline) {
		got += math.Copysign(shoelace(outline[triangle[0]], outline[triangle[1]], outline[triangle[2]]), want)
	}
	if math.Abs(got-want) > 1e-9*math.Abs(want) {
		t.Fatalf("triangles cover %v of an area of %v: %v", got, want, outline[:min(len(outline), 80)])
	}
}

func polar(n int, at func(i int) (radius, turns float64)) (outline [][3]float32) {
	for i := range n {
		radius, turns := at(i)
		sin, cos := math.Sincos(2 * math.Pi * turns)
		outline = append(outline, [3]float32{float32(radius * cos), float32(radius * sin)})
	}
	return outline
}

// largeOutlines have about n corners each.
func largeOutlines(n int) map[string][][3]float32 {
	random := rand.New(rand.NewPCG(1, 2))
	comb := [][3]float32{{float32(n / 2), -1}}
	for x := float32(n / 2); x > 0; x -= 2 {
		comb = append(comb, [3]float32{x, 500}, [3]float32{x - 1, 500}, [3]float32{x - 1, 0}, [3]float32{x - 2, 0})
	}
	share := func(i int) float64 { return float64(i) / float64(n) }
	return map[string][][3]float32{
		"circle": polar(n, func(i int) (float64, float64) { return 1, share(i) }),
		"gear":   polar(n, func(i int) (float64, float64) { return 1 + 0.02*float64(i/8%2), share(i) }),
		"star":   polar(n, func(i int) (float64, float64) { return 0.2 + random.Float64(), share(i) }),
		"comb":   append(comb, [3]float32{0, -1}),
		"spiral": polar(n, func(i int) (float64, float64) {
			if i < n/2 {
				return 1.5 + 40*share(i), 40 * share(i)
			}
			return 1 + 40*share(n-1-i), 40 * share(n-1-i)
		}),
	}
}

func TestLargeOutlines(t *testing.T) {
	for name, outline := range largeOutlines(10000) {
		t.Run(name, func(t *testing.T) { checkInside(t, new(Triangulator), outline) })
	}
}

func TestEveryStartAndDirection(t *testing.T) {
	outlines := map[string][][3]float32{
		"dart":           {{0, 0}, {2, 1}, {4, 0}, {2, 4}},
		"L":              {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
		"repeated notch": {{0, 0}, {4, 0}, {4, 4}, {2, 1}, {2, 1}, {0, 4}},
		"closed again":   {{0, 0}, {4, 0}, {4, 4}, {2, 1}, {0, 4}, {0, 0}},
		"lined up":       {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {2, 1}, {1, 1}, {0, 1}},
		"whisker":        {{0, 0}, {4, 0}, {4, 2}, {7, 2}, {4, 2}, {4, 4}, {0, 4}},
		"keyhole":        {{0, 0}, {6, 0}, {6, 6}, {0, 6}, {0, 0}, {2, 2}, {2, 4}, {4, 4}, {4, 2}, {2, 2}},
		"touching":       {{0, 0}, {2, 0}, {2, 2}, {4, 2}, {4, 4}, {2, 4}, {2, 2}, {0, 2}},
		"two holes": {
			{0, 0}, {9, 0}, {9, 5}, {0, 5}, {0, 0}, {1, 1}, {1, 3}, {3, 3},
			{6, 3}, {8, 3}, {8, 1}, {6, 1}, {6, 3}, {3, 3}, {3, 1}, {1, 1},
		},
	}
	var cutter Triangulator
	for name, outline := range outlines {
		t.Run(name, func(t *testing.T) {
			for range 2 {
				for start := range outline {
					checkInside(t, &cutter, slices.Concat(outline[start:], outline[:start]))
				}
				slices.Reverse(outline)
			}
		})
	}
}

// mazeOutline walks round a random tree of grid cells, with the walls between them left in.
// It runs along itself everywhere, as the bridges to a polygon's holes do.
func mazeOutline(random *rand.Rand, cells int) [][3]float32 {
	outline := [][3]float32{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	taken := map[[2]float32]bool{{1, 1}: true}
	for range cells {
		i := random.IntN(len(outline))
		a, b := outline[i], outline[(i+1)%len(outline)]
		dx, dy := b[1]-a[1], a[0]-b[0]
		if centre := [2]float32{a[0] + b[0] + dx, a[1] + b[1] + dy}; !taken[centre] {
			taken[centre] = true
			outline = slices.Insert(outline, i+1, [3]float32{a[0] + dx, a[1] + dy}, [3]float32{b[0] + dx, b[1] + dy})
		}
	}
	return outline
}

func TestOutlinesThatTouchThemselves(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var cutter Triangulator
	for i := range 3000 {
		checkInside(t, &cutter, mazeOutline(random, 2+i/30))
	}
}

func TestAnyPlane(t *testing.T) {
	flat := [][3]float32{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}
	for axis := range 3 {
		tilted := make([][3]float32, len(flat))
		for i, p := range flat {
			tilted[i][axis], tilted[i][(axis+1)%3], tilted[i][(axis+2)%3] = p[1]+1000, p[0], p[0]/4-p[1]/2
		}
		for _, triangle := range checkCount(t, new(Triangulator), tilted) {
			if shoelace(flat[triangle[0]], flat[triangle[1]], flat[triangle[2]]) < 0 {
				t.Errorf("axis %d: triangle %v is outside", axis, triangle)
			}
		}
	}
}

func TestConvexQuadIsAFan(t *testing.T) {
	got := new(Triangulator).Append(nil, [][3]float32{{0, 0, 0}, {1, 0, 0.2}, {1, 1, 0}, {0, 1, 0.2}})
	if want := [][3]uint32{{0, 1, 2}, {0, 2, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBrokenOutlinesKeepTheirCount(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	values := []float32{0, 1, 2, 3, -1, 1e38, float32(math.NaN()), float32(math.Inf(1))}
	var cutter Triangulator
	for round := range 4000 {
		outline := make([][3]float32, round%40)
		for i := range outline {
			for axis := range 3 {
				outline[i][axis] = values[random.IntN(1+round/40%len(values))]
			}
		}
		checkCount(t, &cutter, outline)
	}
}

func BenchmarkTriangulate(b *testing.B) {
	for _, n := range []int{20000, 200000} {
		outlines := largeOutlines(n)
		random := rand.New(rand.NewPCG(7, 8))
		outlines["scribble"] = polar(n, func(int) (float64, float64) { return random.Float64(), random.Float64() })
		for name, outline := range outlines {
			b.Run(fmt.Sprint(name, n), func(b *testing.B) {
				var cutter Triangulator
				var triangles [][3]uint32
				for b.Loop() {
					triangles = cutter.Append(triangles[:0], outline)
				}
			})
		}
	}
}
