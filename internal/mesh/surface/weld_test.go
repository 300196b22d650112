package surface

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

func poolOf(workers int) parallel.Team { return parallel.NewTeam(context.Background(), workers) }

func TestWeldMatchesAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, 63, 64, 65, 3*weldChunk + 17} {
		for _, spread := range []int{2, 30, 1000} {
			positions := make([][3]float32, n)
			var wantUnique [][3]float32
			var wantIndex []uint32
			seen := map[[3]float32]uint32{}
			for i := range positions {
				p := &positions[i]
				for axis := range p {
					p[axis] = float32(math.Copysign(float64(random.IntN(spread)), random.Float64()-0.5))
				}
				if _, ok := seen[*p]; !ok {
					seen[*p], wantUnique = uint32(len(wantUnique)), append(wantUnique, *p)
				}
				wantIndex = append(wantIndex, seen[*p])
			}
			for _, workers := range []int{1, 7} {
				unique, index := Weld(poolOf(workers), positions)
				if !slices.Equal(unique, wantUnique) || !slices.Equal(index, wantIndex) {
					t.Errorf("%d positions within %d, %d workers: %d unique, want %d", n, spread, workers, len(unique), len(wantUnique))
				}
			}
		}
	}
}

func TestRecentre(t *testing.T) {
	near := [][3]float64{{1, 2, 3}, {4, 6, 3.5}}
	if origin, narrow := Recentre(near); origin != (camtrans.Vec3{}) || narrow[1] != [3]float32{4, 6, 3.5} {
		t.Errorf("a model near the origin moved to %v + %v", origin, narrow)
	}
	far := [][3]float64{{5e6, -7e6, 100}, {5e6 + 0.01, -7e6 + 2, 101}, {math.NaN(), math.Inf(1), 100}}
	origin, narrow := Recentre(far)
	for i, p := range far[:2] {
		if miss := origin.Add(camtrans.Widen(narrow[i])).Sub(p).Length(); !(miss < 1e-6) {
			t.Errorf("point %d is off by %v", i, miss)
		}
	}
	if origin, narrow := Recentre(nil); origin != (camtrans.Vec3{}) || len(narrow) != 0 {
		t.Errorf("nothing became %v + %v", origin, narrow)
	}
}

func BenchmarkWeld(b *testing.B) {
	positions := soupOf(bumpyTorus(1000, 500)).Positions
	for b.Loop() {
		Weld(poolOf(0), positions)
	}
}
