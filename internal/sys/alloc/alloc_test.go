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

// expectingHost adds up the bytes that it is told to expect.
type expectingHost struct{ bytes uintptr }

func (*expectingHost) Advise(_, _ uintptr)      {}
func (h *expectingHost) Expect(_, size uintptr) { h.bytes += size }
func (*expectingHost) Fits(int64) bool          { return true }
func (*expectingHost) Collect()                 {}

func TestOnlyANewBufferThatWillBeFilledIsExpected(t *testing.T) {
	defer installed.Store(installed.Load())
	host := new(expectingHost)
	Install(host)
	reserve, _ := TryReuse([]uint16(nil), large, "a reserve")
	if _, _ = TryRefill(reserve, large, "a picture"); host.bytes != 0 {
		t.Errorf("%d bytes of a reserve, or of a buffer in use, were expected", host.bytes)
	}
	if _, _ = TryRefill(reserve, 2*large, "a picture"); host.bytes != 4*large {
		t.Errorf("%d bytes of a new picture were expected, not %d", host.bytes, 4*large)
	}
}
