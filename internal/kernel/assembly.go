//go:build (amd64 || arm64) && !purego && !kernelgen

package kernel

import "unsafe"

func everySweep(sweep func(*Cells, *Setups, *Sweep, int)) func(*Cells, *Setups, *Pattern, int) {
	return func(cells *Cells, setups *Setups, pattern *Pattern, n int) {
		if n <= 0 {
			return
		}
		for i := range pattern.Sweeps {
			sweep(cells, setups, &pattern.Sweeps[i], min(n, Batch))
		}
	}
}

func copyRows(to []byte, stride int, from []TileRow, step, rows int) {
	if rows > 0 {
		// The assembly checks no bounds, so the last row's are checked here.
		_, _ = to[(rows-1)*stride+len(TileRow{})-1], &from[(rows-1)*step]
		copyRowsUnchecked(&to[0], stride, &from[0], step*len(TileRow{}), rows)
	}
}

//go:noescape
func copyRowsUnchecked(to *byte, stride int, from *TileRow, fromStride, rows int)

//go:noescape
func prefetch(records unsafe.Pointer, recordSize int, groups unsafe.Pointer, groupSize, n int)

//go:noescape
func prefetchPointers(pointers unsafe.Pointer, n int)
