package alloc

import (
	"slices"
	"testing"
)

func TestMakeAndReuse(t *testing.T) {
	for _, n := range []int{0, 1, large + 1} {
		s := Make[uint16](n)
		if len(s) != n || slices.ContainsFunc(s, func(x uint16) bool { return x != 0 }) {
			t.Fatalf("Make(%d) is not that many zeros", n)
		}
		if n > 0 && (&Reuse(s, 1)[0] != &s[0] || len(Reuse(s, 2*n)) != 2*n) {
			t.Errorf("Reuse neither kept nor grew %d elements", n)
		}
	}
}
