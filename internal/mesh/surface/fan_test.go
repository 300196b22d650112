package surface

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// checkRing makes a ring of wedges in random order, perhaps with one flaw, and holds findRing to findPairs.
func checkRing(t *testing.T, seed uint64) (found bool) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	f, n := &fan{hashFactor: random.Uint64() | 1}, 2+random.IntN(ringWedges+2)
	for _, i := range random.Perm(n) {
		normal := vector{random.Float64(), random.Float64(), 1}
		f.wedges = append(f.wedges, wedge{next: uint32(i), previous: uint32((i + 1) % n), normal: normal, area: 1})
	}
	switch w := &f.wedges[random.IntN(n)]; random.IntN(8) {
	case 0:
		w.area = 0
	case 1:
		w.group = 1
	case 2:
		w.next, w.previous = w.previous, w.next
	case 3:
		w.previous = uint32(random.IntN(1 << random.IntN(12)))
	case 4:
		f.wedges = append(f.wedges, *w)
	}
	found = f.findRing()
	got := slices.Clone(f.pairs)
	if f.findPairs(); found && !slices.Equal(got, f.pairs) {
		t.Fatalf("seed %d: got %v, want %v", seed, got, f.pairs)
	}
	return found
}

func TestRingsHaveTheUsualPairs(t *testing.T) {
	found := 0
	for seed := range uint64(20_000) {
		if checkRing(t, seed) {
			found++
		}
	}
	if found < 5000 {
		t.Errorf("only %d rings were found", found)
	}
}

func FuzzRing(f *testing.F) {
	f.Fuzz(func(t *testing.T, seed uint64) { checkRing(t, seed) })
}
