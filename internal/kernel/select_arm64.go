//go:build !purego && !kernelgen

package kernel

// Every arm64 processor that Go runs on has NEON. Fill works on two of its registers at once.
func assemblySets() []*Set {
	return []*Set{{"neon", 8, everySweep(sweepNEON), farthestNEON, copyRows, neonKernels}}
}

//go:noescape
func sweepNEON(cells *Cells, setups *Setups, sweep *Sweep, n int)

//go:noescape
func farthestNEON(cells *Cells, n int) uint64
