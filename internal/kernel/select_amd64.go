//go:build !purego && !kernelgen

package kernel

import "golang.org/x/sys/cpu"

func assemblySets() []*Set {
	var sets []*Set
	x86 := &cpu.X86
	if !x86.HasAVX2 || !x86.HasBMI2 || !x86.HasPOPCNT {
		return nil
	}
	// Asking for VPOPCNTDQ also passes over the first AVX-512 processors, which slow their clocks for it.
	if x86.HasAVX512F && x86.HasAVX512VL && x86.HasAVX512DQ && x86.HasAVX512BW && x86.HasAVX512VPOPCNTDQ {
		sets = append(sets, &Set{"avx512", 16, everySweep(sweepAVX512), farthestAVX512, copyRows, avx512Kernels})
	}
	return append(sets, &Set{"avx2", 8, everySweep(sweepAVX2), farthestAVX2, copyRows, avx2Kernels})
}

//go:noescape
func sweepAVX2(cells *Cells, setups *Setups, sweep *Sweep, n int)

//go:noescape
func sweepAVX512(cells *Cells, setups *Setups, sweep *Sweep, n int)

//go:noescape
func farthestAVX2(cells *Cells, n int) uint64

//go:noescape
func farthestAVX512(cells *Cells, n int) uint64
