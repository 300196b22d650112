package simd

import "testing"

func TestGreatestIsFoundInEveryPlace(t *testing.T) {
	const top = 1 << 31
	for n := 2; n < 70; n++ {
		for at := range n {
			words := make([]uint32, n+1)
			words[at], words[(at+1)%n], words[n] = top+1, 2, top+3
			if all, masked := Greatest(words[:n], ^uint32(0)), Greatest(words[:n], top-1); all != top+1 || masked != 2 {
				t.Fatalf("at %d of %d: got %#x, and %#x with the mask", at, n, all, masked)
			}
		}
	}
}
