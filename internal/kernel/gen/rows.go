package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"softrender/internal/kernel"
)

// assembleCopyRows writes the twin of copyRowsPortable. Go copies so short a row 16 bytes at a time,
// which keeps half as many cache misses in flight and takes twice as long.
func assembleCopyRows() {
	const rowsAhead = 4
	build.TEXT("copyRowsAVX2", build.NOSPLIT, "func(to *byte, stride int, from *byte, fromStride, rows int)")
	to, stride, from := loadParam("to"), loadParam("stride"), loadParam("from")
	fromStride, rows := loadParam("fromStride"), loadParam("rows")
	build.Label("row")
	for offset := 0; offset < len(kernel.TileRow{}); offset += 32 {
		if offset%64 == 0 {
			build.PREFETCHT0(operand.Mem{Base: to, Disp: offset}.Idx(stride, rowsAhead))
		}
		pixels := build.YMM()
		build.VMOVUPS(operand.Mem{Base: from, Disp: offset}, pixels)
		build.VMOVUPS(pixels, operand.Mem{Base: to, Disp: offset})
	}
	build.ADDQ(stride, to)
	build.ADDQ(fromStride, from)
	build.DECQ(rows)
	build.JG(operand.LabelRef("row"))
	build.VZEROUPPER()
	build.RET()
}
