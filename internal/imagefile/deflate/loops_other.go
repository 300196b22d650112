//go:build !amd64 || purego

package deflate

// These are never called, since simd.AVX2 is not set in this build.

func probeAVX2(*matcher, int, int) (at, from int, isRun, isRepeat bool) { return }

func writeLiteralsBMI2(*literalTable, []byte, []byte, int, uint64, uint64) (_ int, _, _ uint64) {
	return
}
