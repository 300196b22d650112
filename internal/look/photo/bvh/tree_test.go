package bvh

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

type triangle [3]camtrans.Vec3

// world is triangles with their tree.
type world struct {
	triangles []triangle
	tree      *Tree
	corners   []kernel.Corner
}

func newWorld(tb testing.TB, triangles []triangle, workers int) world {
	tb.Helper()
	return buildWorld(tb, triangles, workers, false)
}

func buildWorld(tb testing.TB, triangles []triangle, workers int, hasty bool) world {
	tb.Helper()
	tree, err := Build(parallel.NewTeam(tb.Context(), workers), len(triangles), 4, hasty, func(i int) Bounds {
		box := camtrans.EmptyBox().With(triangles[i][0]).With(triangles[i][1]).With(triangles[i][2])
		return Bounds{box.Min.Narrow(), box.Max.Narrow()}
	})
	if err != nil {
		tb.Fatal(err)
	}
	w := world{triangles, tree, make([]kernel.Corner, 3*len(triangles))}
	for i, t := range triangles {
		a := t[0].Narrow()
		for c := range t {
			p := t[c].Narrow()
			if c > 0 {
				p = [3]float32{p[0] - a[0], p[1] - a[1], p[2] - a[2]}
			}
			w.corners[3*int(tree.Leaves[i])+c] = kernel.Corner{X: p[0], Y: p[1], Z: p[2]}
		}
	}
	return w
}

func newRays(count int, ray func(i int) (origin, direction camtrans.Vec3)) (*kernel.RayTable, []int32) {
	room := count + kernel.Spare
	table := &kernel.RayTable{
		Origins: make([]kernel.Quad, room), Directions: make([]kernel.Quad, room), Inverses: make([]kernel.Quad, room),
	}
	chosen := make([]int32, count)
	for i := range chosen {
		origin, direction := ray(i)
		for axis := range 3 {
			table.Origins[i][axis], table.Directions[i][axis] = float32(origin[axis]), float32(direction[axis])
		}
		chosen[i] = int32(i)
	}
	return table, chosen
}

const noHit = 100

// cast leaves the distance of each ray's nearest hit in its reach.
func (w world) cast(walker *Walker, rays *kernel.RayTable, chosen []int32) {
	for i := range chosen {
		rays.Origins[i][3] = noHit
	}
	walker.Invert(rays, len(chosen))
	walker.WalkTriangles(w.tree, w.corners, rays, chosen, nil, func(hits Hits) {
		for i, ray := range hits.Rays {
			rays.Origins[ray][3] = min(rays.Origins[ray][3], hits.Distance(i))
		}
	})
}

// nearest meets the ray with every triangle's plane, and tests the point against the three edges.
func (w world) nearest(origin, direction camtrans.Vec3) float64 {
	best := float64(noHit)
	for _, t := range w.triangles {
		normal := t[1].Sub(t[0]).Cross(t[2].Sub(t[0]))
		distance := normal.Dot(t[0].Sub(origin)) / normal.Dot(direction)
		p, inside := origin.Add(direction.Scale(distance)), distance > 0 && distance < best
		for c := range t {
			inside = inside && t[(c+1)%3].Sub(t[c]).Cross(p.Sub(t[c])).Dot(normal) >= 0
		}
		if inside {
			best = distance
		}
	}
	return best
}

func scatter(random *rand.Rand, size float64) camtrans.Vec3 {
	return camtrans.Vec3{2*random.Float64() - 1, 2*random.Float64() - 1, 2*random.Float64() - 1}.Scale(size)
}

func TestRaysFindWhatASearchFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, count := range []int{0, 1, 2, 5, 13, 300, 5000} {
		var triangles []triangle
		for i := range count {
			centre, size := scatter(random, 1), math.Ldexp(1, -random.IntN(8))
			own := triangle{centre.Add(scatter(random, size)), centre.Add(scatter(random, size)), centre}
			switch {
			case i%7 == 1:
				own[0][1], own[1][1] = centre[1], centre[1] // level
			case i%11 == 2:
				own[0] = own[1] // no area
			case i > 250 && i < 290:
				own = triangles[250]
			}
			triangles = append(triangles, own)
		}
		want := make([]float64, 300)
		rays, chosen := newRays(len(want), func(i int) (origin, direction camtrans.Vec3) {
			origin, direction = scatter(random, 1.2), scatter(random, 1)
			if i%5 == 0 {
				direction = camtrans.Vec3{1: -1}
			}
			want[i] = world{triangles: triangles}.nearest(origin, direction)
			return origin, direction
		})
		for i, set := range kernel.Available() {
			newWorld(t, triangles, i+1).cast(NewWalker(set), rays, chosen)
			for ray, distance := range want {
				if got := float64(rays.Origins[ray][3]); math.Abs(got-distance) > 1e-4 {
					t.Fatalf("%s, %d triangles: ray %d ends at %v, not %v", set.Name, count, ray, got, distance)
				}
			}
		}
	}
}

// bumpyBall is closed.
func bumpyBall(steps int) (triangles []triangle) {
	at := func(x, y int) camtrans.Vec3 {
		sinX, cosX := exact.SinCos(float64(180*(x%(2*steps))) / float64(steps))
		sinY, cosY := exact.SinCos(float64(180*y) / float64(steps))
		d := camtrans.Vec3{sinY * cosX, cosY, sinY * sinX}
		bump, _ := exact.SinCos(2000 * d[0] * d[1] * d[2])
		return d.Scale(1 + bump/4)
	}
	for y := range steps {
		for x := range 2 * steps {
			a, b, c, d := at(x, y), at(x+1, y), at(x+1, y+1), at(x, y+1)
			triangles = append(triangles, triangle{a, b, c}, triangle{a, c, d})
		}
	}
	return triangles
}

func TestNoRaySlipsBetweenTriangles(t *testing.T) {
	w, random := newWorld(t, bumpyBall(40), 2), rand.New(rand.NewPCG(2, 1))
	rays, chosen := newRays(20_000, func(i int) (origin, direction camtrans.Vec3) {
		// Every ray is aimed at a corner or at an edge.
		own, origin := w.triangles[random.IntN(len(w.triangles))], scatter(random, 0.3)
		return origin, own[1].Add(own[2].Sub(own[1]).Scale(float64(i%2) * random.Float64())).Sub(origin)
	})
	w.cast(NewWalker(kernel.Best()), rays, chosen)
	for ray := range chosen {
		if rays.Origins[ray][3] == noHit {
			t.Fatalf("ray %d got out", ray)
		}
	}
}

func TestAHastyTreeFindsWhatACarefulOneFinds(t *testing.T) {
	random, triangles := rand.New(rand.NewPCG(4, 1)), bumpyBall(92)
	for range 20 {
		triangles = append(triangles, triangle{scatter(random, 3), scatter(random, 3), scatter(random, 3)}, triangles[999])
	}
	rays, chosen := newRays(2000, func(int) (origin, direction camtrans.Vec3) {
		return scatter(random, 1.2), scatter(random, 1)
	})
	careful, hasty := newWorld(t, triangles, 2), buildWorld(t, triangles, 2, true)
	if slices.Equal(careful.tree.Leaves, hasty.tree.Leaves) {
		t.Error("the two trees are the same")
	}
	careful.cast(NewWalker(kernel.Best()), rays, chosen)
	want := slices.Clone(rays.Origins)
	if hasty.cast(NewWalker(kernel.Best()), rays, chosen); !slices.Equal(rays.Origins, want) {
		t.Error("the rays end in different places")
	}
}

func TestAStoppedTeamSplitsNoLargeSpan(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	whole := spanOf(make([]item, sharedFrom))
	if children := whole.divide(parallel.NewTeam(ctx, 1), nil); len(children) > 0 {
		t.Errorf("it has %d children", len(children))
	}
}

func BenchmarkBuild(b *testing.B) {
	triangles := bumpyBall(160)
	for _, name := range []string{"careful", "hasty"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				buildWorld(b, triangles, 1, name == "hasty")
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(triangles)), "ns/triangle")
		})
	}
}

// BenchmarkWalk casts rays from a patch of the surface in all directions, as a bounce does.
func BenchmarkWalk(b *testing.B) {
	w, random := newWorld(b, bumpyBall(160), 2), rand.New(rand.NewPCG(3, 1))
	rays, chosen := newRays(4096, func(i int) (origin, direction camtrans.Vec3) {
		own := w.triangles[30_000+i/16]
		normal := own[1].Sub(own[0]).Cross(own[2].Sub(own[0])).Unit()
		return own[0].Add(own[1]).Add(own[2]).Scale(1.0 / 3).Add(normal.Scale(1e-5)),
			scatter(random, 1).Unit().Add(normal)
	})
	for _, set := range kernel.Available() {
		b.Run(set.Name, func(b *testing.B) {
			walker := NewWalker(set)
			for b.Loop() {
				w.cast(walker, rays, chosen)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(chosen)), "ns/ray")
		})
	}
}
