package x86

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel"
)

// CopyRows writes the twin of copyRowsPortable. Go copies so short a row 16 bytes at a time,
// which keeps half as many cache misses in flight and takes twice as long.
func (f *File) CopyRows() {
	const rowsAhead = 4
	f.Begin("copyRowsUnchecked", attr.NOSPLIT, "func(to *byte, stride int, from *byte, fromStride, rows int)")
	to, stride, from := f.loadParam("to"), f.loadParam("stride"), f.loadParam("from")
	fromStride, rows := f.loadParam("fromStride"), f.loadParam("rows")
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

// Farthest writes the twin of farthestPortable.
func (f *File) Farthest(target Target) {
	f.Begin("farthest"+target.Suffix, attr.NOSPLIT, "func(cells *byte, n int) uint64")
	cells := operand.Mem{Base: f.loadParam("cells")}
	count := f.loadParam("n")
	const chains = 4 // independent minima hide the instruction's latency
	bytes := 4 * target.Width
	for chain := range chains {
		f.VMOVUPD(cells, target.Vector(chain))
	}
	f.Label("more")
	for chain := range chains {
		f.VMINPD(cells.Offset(chain*bytes), target.Vector(chain), target.Vector(chain))
	}
	f.ADDQ(operand.U32(chains*bytes), cells.Base)
	f.SUBQ(operand.U8(chains*bytes/8), count)
	f.JG(operand.LabelRef("more"))

	for chain := 1; chain < chains; chain++ {
		f.VMINPD(target.Vector(chain), target.Vector(0), target.Vector(0))
	}
	if target == AVX512 {
		f.VEXTRACTF64X4(operand.U8(1), reg.Z0, reg.Y1)
		f.VMINPD(reg.Y1, reg.Y0, reg.Y0)
	}
	f.VEXTRACTF128(operand.U8(1), reg.Y0, reg.X1)
	f.VMINPD(reg.X1, reg.X0, reg.X0)
	f.VUNPCKHPD(reg.X0, reg.X0, reg.X1)
	f.VMINPD(reg.X1, reg.X0, reg.X0)
	least := f.GP64()
	f.VMOVQ(reg.X0, least)
	f.Store(least, f.ReturnIndex(0))
	f.VZEROUPPER()
	f.RET()
}

// Prefetch writes the routine behind kernel.Prefetch.
func (f *File) Prefetch() {
	f.Begin("prefetch", attr.NOSPLIT, "func(records *byte, recordSize int, groups *byte, groupSize, n int)")
	records, recordSize := f.loadParam("records"), f.loadParam("recordSize")
	group, groupSize, count := f.loadParam("groups"), f.loadParam("groupSize"), f.loadParam("n")
	f.Label("group")
	for i := range 3 {
		offset := f.GP64()
		f.MOVL(operand.Mem{Base: group, Disp: 4 * i}, offset.As32())
		f.IMULQ(recordSize, offset)
		f.PREFETCHT0(operand.Mem{Base: records}.Idx(offset, 1))
	}
	f.ADDQ(groupSize, group)
	f.DECQ(count)
	f.JG(operand.LabelRef("group"))
	f.RET()
}

// PrefetchPointers writes the routine behind kernel.PrefetchPointers.
func (f *File) PrefetchPointers() {
	f.Begin("prefetchPointers", attr.NOSPLIT, "func(pointers *byte, n int)")
	next, count, pointer := f.loadParam("pointers"), f.loadParam("n"), f.GP64()
	f.Label("pointer")
	f.MOVQ(operand.Mem{Base: next}, pointer)
	f.PREFETCHT0(operand.Mem{Base: pointer})
	f.ADDQ(operand.U8(8), next)
	f.DECQ(count)
	f.JG(operand.LabelRef("pointer"))
	f.RET()
}

func (f *File) loadParam(name string) reg.Register { return f.Load(f.Param(name), f.GP64()) }
