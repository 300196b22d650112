package kernel

import (
	"math"
	"testing"
)

// The expected values are those that Intel's manual gives for CVTPS2DQ, MAXPS and MINPS.
func TestOddValuesFollowX86(t *testing.T) {
	const indefinite, one = math.MinInt32, 0x3f800000
	cases := []struct {
		in   uint32
		want [3]int32
	}{
		{0x7fc00000, [3]int32{indefinite, one, one}},         // a quiet NaN
		{0x7f800001, [3]int32{indefinite, one, one}},         // a signalling NaN
		{0x7f800000, [3]int32{indefinite, 0x7f800000, one}},  // infinity
		{0xff800000, [3]int32{indefinite, one, -0x00800000}}, // and its negative
		{0x4f000000, [3]int32{indefinite, 0x4f000000, one}},  // 2^31
		{0x4effffff, [3]int32{0x7fffff80, 0x4effffff, one}},  // the float below that
		{0x40200000, [3]int32{2, 0x40200000, one}},           // 2.5
	}
	in, out := new(Floats), new([3]Ints)
	for i, c := range cases {
		in[i] = math.Float32frombits(c.in)
	}
	Best().RoundAnything(in, out, len(cases))
	for i, c := range cases {
		if got := [3]int32{out[0][i], out[1][i], out[2][i]}; got != c.want {
			t.Errorf("%#x gave %#x, not %#x", c.in, got, c.want)
		}
	}
}
