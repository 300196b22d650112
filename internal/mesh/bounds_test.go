package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

func TestBoxHoldsOnlyUsedVertices(t *testing.T) {
	positions := [][3]float32{{-9, -9, -9}, {0, 0, 0}, {1, -2, 0}, {0, 1, -3}, {4, 0, 0}, {0, 0, 5}, {9, 9, 9}}
	for name, c := range map[string]struct {
		mesh *Mesh
		want camtrans.Box
	}{
		"few of a shared array": {
			&Mesh{Positions: positions, Triangles: [][3]uint32{{1, 2, 3}}},
			camtrans.Box{Min: camtrans.Vec3{0, -2, -3}, Max: camtrans.Vec3{1, 1, 0}},
		},
		"every kind, far off": {
			&Mesh{
				Origin: camtrans.Vec3{1e9, 0, 0}, Positions: positions,
				Triangles: [][3]uint32{{1, 2, 3}, {3, 2, 1}}, Lines: [][2]uint32{{1, 4}}, Points: []uint32{5},
			},
			camtrans.Box{Min: camtrans.Vec3{1e9, -2, -3}, Max: camtrans.Vec3{1e9 + 4, 1, 5}},
		},
		"no primitives": {&Mesh{Positions: positions}, camtrans.EmptyBox()},
		"nothing":       {&Mesh{}, camtrans.EmptyBox()},
	} {
		model := Model{Instances: []Instance{{Mesh: c.mesh, Matrix: camtrans.Identity()}}}
		if box, bounds := c.mesh.Box(), model.Bounds(camtrans.Identity()); box != c.want || bounds != c.want {
			t.Errorf("%s: Box %v, Bounds %v, want %v", name, box, bounds, c.want)
		}
	}
}

// wanderingPoints is a random walk, in which neighbours in the list are neighbours in space.
func wanderingPoints(random *rand.Rand, count int) *Mesh {
	m := &Mesh{Origin: camtrans.Vec3{3, -2, 1}}
	var p [3]float32
	for i := range count {
		p[random.IntN(3)] += random.Float32() - 0.5
		m.Positions = append(m.Positions, p)
		m.Points = append(m.Points, uint32(i))
	}
	return m
}

func randomMatrix(random *rand.Rand) camtrans.Mat4 {
	m := camtrans.Identity()
	for i := range 12 {
		m[i/4][i%4] = random.NormFloat64()
	}
	return m
}

func TestBoundsEqualAVisitToEveryVertex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round, count := range []int{1, 127, 128, 129, 2048, 2049, 5000, 70000} {
		var model Model
		shared := wanderingPoints(random, count)
		for range 3 {
			model.Instances = append(model.Instances, Instance{Mesh: shared, Matrix: randomMatrix(random)})
		}
		if err := model.PrepareBounds(parallel.NewTeam(t.Context(), 3)); err != nil {
			t.Fatal(err)
		}
		transform := randomMatrix(random)
		if round%2 == 1 {
			transform[3] = camtrans.Vec4{0.1, -0.2, 0.1, 1}
		}
		want := camtrans.EmptyBox()
		for _, in := range model.Instances {
			for _, p := range shared.Positions {
				if world := transform.Apply(in.Matrix.Point(shared.Origin.Add(camtrans.Widen(p))).Homogeneous()); world[3] > 0 {
					want = want.With(world.Divided())
				}
			}
		}
		if got := model.Bounds(transform); got != want {
			t.Errorf("%d vertices: got %v, want %v", count, got, want)
		}
	}
}

// globe has side² vertices and twice as many triangles.
func globe(side int) *Mesh {
	m := &Mesh{}
	for i := range side * side {
		sinA, cosA := math.Sincos(2 * math.Pi * float64(i%side) / float64(side))
		sinB, cosB := math.Sincos(math.Pi * float64(i/side) / float64(side))
		m.Positions = append(m.Positions, camtrans.Vec3{cosA * sinB, cosB, sinA * sinB}.Narrow())
		if at, row := uint32(i), uint32(side); i+side+1 < side*side {
			m.Triangles = append(m.Triangles, [3]uint32{at, at + 1, at + row}, [3]uint32{at + 1, at + row + 1, at + row})
		}
	}
	return m
}

func BenchmarkFirstBox(b *testing.B) {
	m := globe(742)
	for b.Loop() {
		(&Mesh{Positions: m.Positions, Triangles: m.Triangles}).Box()
	}
}

func BenchmarkBounds(b *testing.B) {
	turn := camtrans.Rotation(camtrans.Vec3{1, 2, 3}, 40)
	dense := Model{Instances: []Instance{{Mesh: globe(742), Matrix: camtrans.Identity()}}}
	var crowd Model
	shared := globe(60)
	for i := range 10000 {
		place := camtrans.Translation(camtrans.Vec3{float64(i % 100 * 3), 0, float64(i / 100 * 3)})
		crowd.Instances = append(crowd.Instances, Instance{Mesh: shared, Matrix: place})
	}
	for name, model := range map[string]*Model{"550k vertices": &dense, "10k instances": &crowd} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				model.Bounds(turn)
			}
		})
	}
}

// Whichever place in a leaf the best point has, it must be found, though it wins only by the last bit.
func TestScanFindsTheNarrowestWinner(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 3000 {
		points, planes := wanderingPoints(random, leafPoints).Positions, randomMatrix(random)
		random.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
		s, want := search{over: planes[0], under: planes[1+round%3]}, math.Inf(-1)
		for i := range points {
			if divisor := s.under.At(&points[i]); divisor > 0 {
				want = max(want, s.over.At(&points[i])/divisor)
			}
		}
		s.best = math.Nextafter(want, math.Inf(-1))
		if s.scan(points); s.best != want {
			t.Fatalf("round %d: got %v, want %v", round, s.best, want)
		}
	}
}
