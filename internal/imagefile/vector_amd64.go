//go:build !purego

package imagefile

import "softrender/internal/sys/simd"

// vectorSize is how many bytes the assembly takes at once.
const vectorSize = 32

// subtractPaethVectors does the start of subtractPaeth's work, and returns how many bytes it wrote.
func subtractPaethVectors(out, row, above []byte, pixelSize int) int {
	n := (len(row) - pixelSize) &^ (vectorSize - 1)
	if n == 0 || !simd.AVX2 {
		return 0
	}
	_, _ = out[n-1], above[pixelSize+n-1] // the assembly checks no bounds
	subtractPaethAVX2(&out[0], &row[0], &above[0], pixelSize, n)
	return n
}

// adlerOfVectors returns the state of the start of data. Its length says how much that is.
func adlerOfVectors(data []byte) adler {
	const most = 4096 // keeps the weighted sums within their 32-bit lanes
	n := min(len(data), most) &^ (vectorSize - 1)
	if n == 0 || !simd.AVX2 {
		return adler{}
	}
	sum, weighted := adlerAVX2(&data[0], n)
	return adler{uint64(n), uint64(sum), uint64(weighted)}
}

//go:noescape
func subtractPaethAVX2(out, row, above *byte, pixelSize, n int)

//go:noescape
func adlerAVX2(data *byte, n int) (sum, weighted uint32)
