package main

import (
	"unsafe"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// sweeper writes the fill kernel, whose lanes are a block's samples and whose loops follow each
// triangle's box. That is beyond package lanes, so its twin, fillPortable, is written by hand.
type sweeper struct {
	lanes.Target
	*lanes.X86File
	cells, setups, sweep reg.Register
	triangle             reg.GPVirtual

	// Values are only for taking the offsets of their fields.
	s kernel.Setups
	w kernel.Sweep

	edge, stepX                 [3]reg.Register
	x, row, slopeX              reg.Register
	least, most, tag            reg.Register
	reversedZ, outside, scratch reg.Register
	// Values needed once a row live on the stack.
	rowEdge, stepY [3]operand.Mem
	startX, y      operand.Mem
}

func loadParam(f *lanes.X86File, name string) reg.Register { return f.Load(f.Param(name), f.GP64()) }

func offsetIn[S, F any](whole *S, field *F) int {
	return int(uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(whole)))
}

// column is the current triangle's element of a column of the setups.
func column[C any](f *sweeper, c *C) operand.Mem {
	return operand.Mem{Base: f.setups, Disp: offsetIn(&f.s, c)}.Idx(f.triangle, 4)
}

func setting[F any](f *sweeper, field *F) operand.Mem {
	return operand.Mem{Base: f.sweep, Disp: offsetIn(&f.w, field)}
}

func assembleSweep(file *lanes.X86File, target lanes.Target) {
	file.Begin("sweep"+target.Suffix, 0, "func(cells, setups, sweep *byte, n int)")
	f := &sweeper{Target: target, X86File: file, triangle: file.GP64()}
	f.cells = loadParam(file, "cells")
	f.setups = loadParam(file, "setups")
	f.sweep = loadParam(file, "sweep")
	count := loadParam(file, "n")
	f.allocate()

	rows, columns, second := f.GP64(), f.GP64(), f.GP64()
	rowStart, block := f.GP64(), f.GP64()
	f.ADDQ(setting(f, &f.w.First), f.cells)
	f.MOVQ(setting(f, &f.w.Second), second)
	f.MOVQ(operand.I32(-1), f.triangle)

	f.Label("triangle")
	f.INCQ(f.triangle)
	f.CMPQ(f.triangle, count)
	f.JGE(operand.LabelRef("done"))
	f.MOVLQSX(column(f, &f.s.Rows), rows)
	f.TESTQ(rows, rows)
	f.JLE(operand.LabelRef("triangle"))
	f.MOVL(column(f, &f.s.Corner), rowStart.As32())
	f.IMULQ(setting(f, &f.w.Pixel), rowStart)
	f.ADDQ(f.cells, rowStart)
	f.startTriangle()

	f.Label("row")
	f.MOVL(column(f, &f.s.Columns), columns.As32())
	f.MOVQ(rowStart, block)
	f.startRow()

	f.Label("block")
	f.drawBlock(operand.Mem{Base: block}, operand.Mem{Base: block}.Idx(second, 1))
	f.ADDQ(setting(f, &f.w.Block), block)
	f.SUBQ(setting(f, &f.w.Width), columns)
	f.JG(operand.LabelRef("block"))

	f.SUBQ(setting(f, &f.w.Height), rows)
	f.JLE(operand.LabelRef("triangle"))
	f.ADDQ(setting(f, &f.w.BlockRow), rowStart)
	f.nextRow()
	f.JMP(operand.LabelRef("row"))

	f.Label("done")
	f.VZEROUPPER()
	f.RET()
}

func (f *sweeper) allocate() {
	for number, r := range []*reg.Register{
		&f.edge[0], &f.edge[1], &f.edge[2], &f.stepX[0], &f.stepX[1], &f.stepX[2], &f.x, &f.row,
		&f.slopeX, &f.least, &f.most, &f.tag, &f.reversedZ, &f.outside, &f.scratch,
	} {
		*r = f.Vector(number)
	}
	slots := []*operand.Mem{
		&f.rowEdge[0], &f.rowEdge[1], &f.rowEdge[2], &f.stepY[0], &f.stepY[1], &f.stepY[2], &f.startX, &f.y,
	}
	stack := f.GP64()
	f.LEAQ(f.AllocLocal(64*len(slots)+64).Offset(63), stack)
	f.ANDQ(operand.I8(-64), stack)
	for number, slot := range slots {
		*slot = operand.Mem{Base: stack, Disp: 64 * number}
	}
}

// startTriangle evaluates the edges and the position at each lane of the box's first block.
func (f *sweeper) startTriangle() {
	for i := range f.edge {
		e, a, b, value := &f.s.Edges[i], f.stepX[i], f.reversedZ, f.edge[i]
		f.VPBROADCASTD(column(f, &e.A), a)
		f.VPBROADCASTD(column(f, &e.B), b)
		f.VPMULLD(setting(f, &f.w.X), a, value)
		f.VPMULLD(setting(f, &f.w.Y), b, f.outside)
		f.VPBROADCASTD(column(f, &e.Fine), f.scratch)
		f.VPADDD(f.outside, value, value)
		f.VPADDD(f.scratch, value, value)
		f.VPSRAD(operand.U8(4), value, value)
		f.VPBROADCASTD(column(f, &e.Coarse), f.scratch)
		f.VPADDD(f.scratch, value, value)
		f.VMOVAPS(value, f.rowEdge[i])

		f.VPBROADCASTD(setting(f, &f.w.WidthBits), f.scratch)
		f.VPSLLVD(f.scratch, a, a)
		f.VPBROADCASTD(setting(f, &f.w.HeightBits), f.scratch)
		f.VPSLLVD(f.scratch, b, b)
		f.VMOVAPS(b, f.stepY[i])
	}
	f.VBROADCASTSS(column(f, &f.s.FromX), f.x)
	f.VADDPS(setting(f, &f.w.SubpixelX), f.x, f.x)
	f.VMOVAPS(f.x, f.startX)
	f.VBROADCASTSS(column(f, &f.s.FromY), f.row)
	f.VADDPS(setting(f, &f.w.SubpixelY), f.row, f.row)
	f.VBROADCASTSS(column(f, &f.s.SlopeX), f.slopeX)
	f.VBROADCASTSS(column(f, &f.s.Least), f.least)
	f.VBROADCASTSS(column(f, &f.s.Most), f.most)
	f.VBROADCASTSS(column(f, &f.s.Tag), f.tag)
}

// startRow turns the y in row into the reversed Z at x = 0.
func (f *sweeper) startRow() {
	f.VMOVAPS(f.row, f.y)
	f.VBROADCASTSS(column(f, &f.s.SlopeY), f.scratch)
	f.VMULPS(f.scratch, f.row, f.row)
	f.VBROADCASTSS(column(f, &f.s.ReversedZ), f.scratch)
	f.VADDPS(f.scratch, f.row, f.row)
}

// nextRow steps down. Positions are whole numbers below 2^24, so stepping them is exact.
func (f *sweeper) nextRow() {
	for i, value := range f.edge {
		f.VMOVAPS(f.rowEdge[i], value)
		f.VPADDD(f.stepY[i], value, value)
		f.VMOVAPS(value, f.rowEdge[i])
	}
	f.VMOVAPS(f.startX, f.x)
	f.VBROADCASTSS(setting(f, &f.w.StepY), f.row)
	f.VADDPS(f.y, f.row, f.row)
}

// drawBlock does the depth test with no branch or mask. Read as float64, cells order as they do
// as integers, and a sample outside an edge gets a sign bit, so it loses even to the background.
func (f *sweeper) drawBlock(first, second operand.Mem) {
	f.VMULPS(f.slopeX, f.x, f.reversedZ)
	f.VADDPS(f.row, f.reversedZ, f.reversedZ)
	f.VMAXPS(f.least, f.reversedZ, f.reversedZ)
	f.VMINPS(f.most, f.reversedZ, f.reversedZ)
	f.VORPS(f.edge[0], f.edge[1], f.outside)
	f.VORPS(f.edge[2], f.outside, f.outside)
	f.VBROADCASTSS(f.Word(1<<31), f.scratch)
	f.VANDPS(f.scratch, f.outside, f.outside)
	f.VORPS(f.outside, f.reversedZ, f.reversedZ)

	f.VUNPCKLPS(f.reversedZ, f.tag, f.outside)
	f.VUNPCKHPS(f.reversedZ, f.tag, f.reversedZ)
	f.VMAXPD(first, f.outside, f.outside)
	f.VMAXPD(second, f.reversedZ, f.reversedZ)
	f.VMOVUPD(f.outside, first)
	f.VMOVUPD(f.reversedZ, second)

	for i, value := range f.edge {
		f.VPADDD(f.stepX[i], value, value)
	}
	f.VBROADCASTSS(setting(f, &f.w.StepX), f.scratch)
	f.VADDPS(f.scratch, f.x, f.x)
}

// assembleFarthest writes the twin of farthestPortable.
func assembleFarthest(f *lanes.X86File, target lanes.Target) {
	f.Begin("farthest"+target.Suffix, attr.NOSPLIT, "func(cells *byte, n int) uint64")
	cells := operand.Mem{Base: loadParam(f, "cells")}
	count := loadParam(f, "n")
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
	if target == lanes.AVX512 {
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

func assemblePrefetch(f *lanes.X86File) {
	f.Begin("prefetch", attr.NOSPLIT, "func(records *byte, recordSize int, groups *byte, groupSize, n int)")
	records, recordSize := loadParam(f, "records"), loadParam(f, "recordSize")
	group, groupSize, count := loadParam(f, "groups"), loadParam(f, "groupSize"), loadParam(f, "n")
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
