package alloc

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"
)

func TestPreparedHeapGivesOrdinarySlices(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	PrepareHeap()
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for collections := 0; percent[0].Value.Kind() == metrics.KindBad || percent[0].Value.Uint64() != 123; collections++ {
		if collections == 1000 {
			t.Fatalf("the collector was left at %d%%", percent[0].Value.Uint64())
		}
		runtime.GC()
		runtime.Gosched()
		metrics.Read(percent)
	}
	for _, n := range []int{0, 1, hugePage + 1} {
		s := Make[uint16](n)
		if len(s) != n || slices.ContainsFunc(s, func(x uint16) bool { return x != 0 }) {
			t.Fatalf("Make(%d) is not that many zeros", n)
		}
		if n > 0 && (&Reuse(s, 1)[0] != &s[0] || len(Reuse(s, 2*n)) != 2*n) {
			t.Errorf("Reuse neither kept nor grew %d elements", n)
		}
	}
}
