// Package simd says whether the hand-written assembly outside package kernel may run, and has the loops
// that several packages share.
package simd

import "golang.org/x/sys/cpu"

// AVX2 is set if the processor has that and the bit instructions of its generation, and the build has assembly.
// No result depends on it. It may be cleared before any work starts, to run the portable code instead.
var AVX2 = hasAssembly && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// AVX512 is like AVX2, for AVX-512 with the byte permutations that came with Ice Lake and Zen 4.
var AVX512 = AVX2 && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL &&
	cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2

// Greatest returns the greatest of the words, after a mask is applied to each, or 0 if there are none.
func Greatest(words []uint32, mask uint32) (greatest uint32) {
	if n := len(words) &^ 15; AVX2 && n > 0 {
		greatest, words = greatestAVX2(&words[0], n, mask), words[n:]
	}
	for _, word := range words {
		greatest = max(greatest, word&mask)
	}
	return greatest
}
