package kernel

import (
	"math"
	"os"
	"slices"
	"syscall"
	"testing"
	"unsafe"
)

// The expected values are those that Intel's manual gives for CVTPS2DQ, MAXPS and MINPS.
func TestOddValuesFollowX86(t *testing.T) {
	const indefinite, one = math.MinInt32, 0x3f800000
	cases := []struct {
		in   uint32
		want [4]int32
	}{
		{0x7fc00000, [4]int32{indefinite, one, one, 0}},          // a quiet NaN
		{0x7f800001, [4]int32{indefinite, one, one, 0}},          // a signalling NaN
		{0x7f800000, [4]int32{indefinite, 0x7f800000, one, one}}, // infinity
		{0xff800000, [4]int32{indefinite, one, -0x00800000, 0}},  // and its negative
		{0x4f000000, [4]int32{indefinite, 0x4f000000, one, one}}, // 2^31
		{0x4effffff, [4]int32{0x7fffff80, 0x4effffff, one, one}}, // the float below that
		{0x40200000, [4]int32{2, 0x40200000, one, one}},          // 2.5
	}
	in, out := new(Floats), new([4]Ints)
	for i, c := range cases {
		in[i] = math.Float32frombits(c.in)
	}
	Best().RoundAnything(in, out, len(cases))
	for i, c := range cases {
		if got := [4]int32{out[0][i], out[1][i], out[2][i], out[3][i]}; got != c.want {
			t.Errorf("%#x gave %#x, not %#x", c.in, got, c.want)
		}
	}
}

// A slice may end anywhere within a round, and an index may lie beyond either of its ends.
func TestOddIndicesAreLimited(t *testing.T) {
	const n = 24
	// The slices end where a page that may not be read begins.
	page := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 2*page, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Mprotect(pages[page:], syscall.PROT_NONE) != nil {
		t.Fatal("no guard page", err)
	}
	for length := 1; length <= n+1; length++ {
		triples := unsafe.Slice((*[3]uint32)(unsafe.Pointer(&pages[page-12*length])), length)
		var listed Ints
		for i := range triples {
			triples[i], listed[i] = [3]uint32{uint32(100 + i), uint32(20 - i), uint32(3 * i)}, int32(3*i-2)
		}
		slow := [4]Ints{listed}
		portable.FollowIndices(&triples, &slow, n)
		for _, set := range Available() {
			fast := [4]Ints{listed}
			set.FollowIndices(&triples, &fast, n)
			for i, lanes := 0, min(length, n); i < len(fast); i++ {
				if !slices.Equal(fast[i][:lanes], slow[i][:lanes]) {
					t.Errorf("%s: %d records give other results than in the portable twin", set.Name, length)
				}
			}
		}
	}
}
