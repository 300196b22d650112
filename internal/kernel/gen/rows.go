package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// assembleCopyRows writes the twin of copyRowsPortable. Go copies so short a row 16 bytes at a time,
// which keeps half as many cache misses in flight and takes twice as long.
func assembleCopyRows(f *lanes.X86File) {
	const rowsAhead = 4
	f.Begin("copyRowsAVX2", attr.NOSPLIT, "func(to *byte, stride int, from *byte, fromStride, rows int)")
	to, stride, from := loadParam(f, "to"), loadParam(f, "stride"), loadParam(f, "from")
	fromStride, rows := loadParam(f, "fromStride"), loadParam(f, "rows")
	f.Label("row")
	for offset := 0; offset < len(kernel.TileRow{}); offset += 32 {
		if offset%64 == 0 {
			f.PREFETCHT0(operand.Mem{Base: to, Disp: offset}.Idx(stride, rowsAhead))
		}
		pixels := f.YMM()
		f.VMOVUPS(operand.Mem{Base: from, Disp: offset}, pixels)
		f.VMOVUPS(pixels, operand.Mem{Base: to, Disp: offset})
	}
	f.ADDQ(stride, to)
	f.ADDQ(fromStride, from)
	f.DECQ(rows)
	f.JG(operand.LabelRef("row"))
	f.VZEROUPPER()
	f.RET()
}
