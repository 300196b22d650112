package main

import (
	"unsafe"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// sweeper writes the fill kernel, whose lanes are a block's samples and whose loops follow each
// triangle's box. That is beyond package lanes, so its twin, fillPortable, is written by hand.
type sweeper struct {
	lanes.Target
	constants            lanes.Constants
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

func loadParam(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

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

func assembleSweep(target lanes.Target, constants lanes.Constants) {
	build.TEXT("sweep"+target.Suffix, 0, "func(cells, setups, sweep *byte, n int)")
	f := &sweeper{Target: target, constants: constants, triangle: build.GP64()}
	f.cells = loadParam("cells")
	f.setups = loadParam("setups")
	f.sweep = loadParam("sweep")
	count := loadParam("n")
	f.allocate()

	rows, columns, second := build.GP64(), build.GP64(), build.GP64()
	rowStart, block := build.GP64(), build.GP64()
	build.ADDQ(setting(f, &f.w.First), f.cells)
	build.MOVQ(setting(f, &f.w.Second), second)
	build.MOVQ(operand.I32(-1), f.triangle)

	build.Label("triangle")
	build.INCQ(f.triangle)
	build.CMPQ(f.triangle, count)
	build.JGE(operand.LabelRef("done"))
	build.MOVLQSX(column(f, &f.s.Rows), rows)
	build.TESTQ(rows, rows)
	build.JLE(operand.LabelRef("triangle"))
	build.MOVL(column(f, &f.s.Corner), rowStart.As32())
	build.IMULQ(setting(f, &f.w.Pixel), rowStart)
	build.ADDQ(f.cells, rowStart)
	f.startTriangle()

	build.Label("row")
	build.MOVL(column(f, &f.s.Columns), columns.As32())
	build.MOVQ(rowStart, block)
	f.startRow()

	build.Label("block")
	f.drawBlock(operand.Mem{Base: block}, operand.Mem{Base: block}.Idx(second, 1))
	build.ADDQ(setting(f, &f.w.Block), block)
	build.SUBQ(setting(f, &f.w.Width), columns)
	build.JG(operand.LabelRef("block"))

	build.SUBQ(setting(f, &f.w.Height), rows)
	build.JLE(operand.LabelRef("triangle"))
	build.ADDQ(setting(f, &f.w.BlockRow), rowStart)
	f.nextRow()
	build.JMP(operand.LabelRef("row"))

	build.Label("done")
	build.VZEROUPPER()
	build.RET()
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
	stack := build.GP64()
	build.LEAQ(build.AllocLocal(64*len(slots)+64).Offset(63), stack)
	build.ANDQ(operand.I8(-64), stack)
	for number, slot := range slots {
		*slot = operand.Mem{Base: stack, Disp: 64 * number}
	}
}

// startTriangle evaluates the edges and the position at each lane of the box's first block.
func (f *sweeper) startTriangle() {
	for i := range f.edge {
		e, a, b, value := &f.s.Edges[i], f.stepX[i], f.reversedZ, f.edge[i]
		build.VPBROADCASTD(column(f, &e.A), a)
		build.VPBROADCASTD(column(f, &e.B), b)
		build.VPMULLD(setting(f, &f.w.X), a, value)
		build.VPMULLD(setting(f, &f.w.Y), b, f.outside)
		build.VPBROADCASTD(column(f, &e.Fine), f.scratch)
		build.VPADDD(f.outside, value, value)
		build.VPADDD(f.scratch, value, value)
		build.VPSRAD(operand.U8(4), value, value)
		build.VPBROADCASTD(column(f, &e.Coarse), f.scratch)
		build.VPADDD(f.scratch, value, value)
		build.VMOVAPS(value, f.rowEdge[i])

		build.VPBROADCASTD(setting(f, &f.w.WidthBits), f.scratch)
		build.VPSLLVD(f.scratch, a, a)
		build.VPBROADCASTD(setting(f, &f.w.HeightBits), f.scratch)
		build.VPSLLVD(f.scratch, b, b)
		build.VMOVAPS(b, f.stepY[i])
	}
	build.VBROADCASTSS(column(f, &f.s.FromX), f.x)
	build.VADDPS(setting(f, &f.w.SubpixelX), f.x, f.x)
	build.VMOVAPS(f.x, f.startX)
	build.VBROADCASTSS(column(f, &f.s.FromY), f.row)
	build.VADDPS(setting(f, &f.w.SubpixelY), f.row, f.row)
	build.VBROADCASTSS(column(f, &f.s.SlopeX), f.slopeX)
	build.VBROADCASTSS(column(f, &f.s.Least), f.least)
	build.VBROADCASTSS(column(f, &f.s.Most), f.most)
	build.VBROADCASTSS(column(f, &f.s.Tag), f.tag)
}

// startRow turns the y in row into the reversed Z at x = 0.
func (f *sweeper) startRow() {
	build.VMOVAPS(f.row, f.y)
	build.VBROADCASTSS(column(f, &f.s.SlopeY), f.scratch)
	build.VMULPS(f.scratch, f.row, f.row)
	build.VBROADCASTSS(column(f, &f.s.ReversedZ), f.scratch)
	build.VADDPS(f.scratch, f.row, f.row)
}

// nextRow steps down. Positions are whole numbers below 2^24, so stepping them is exact.
func (f *sweeper) nextRow() {
	for i, value := range f.edge {
		build.VMOVAPS(f.rowEdge[i], value)
		build.VPADDD(f.stepY[i], value, value)
		build.VMOVAPS(value, f.rowEdge[i])
	}
	build.VMOVAPS(f.startX, f.x)
	build.VBROADCASTSS(setting(f, &f.w.StepY), f.row)
	build.VADDPS(f.y, f.row, f.row)
}

// drawBlock does the depth test with no branch or mask. Read as float64, cells order as they do
// as integers, and a sample outside an edge gets a sign bit, so it loses even to the background.
func (f *sweeper) drawBlock(first, second operand.Mem) {
	build.VMULPS(f.slopeX, f.x, f.reversedZ)
	build.VADDPS(f.row, f.reversedZ, f.reversedZ)
	build.VMAXPS(f.least, f.reversedZ, f.reversedZ)
	build.VMINPS(f.most, f.reversedZ, f.reversedZ)
	build.VORPS(f.edge[0], f.edge[1], f.outside)
	build.VORPS(f.edge[2], f.outside, f.outside)
	build.VBROADCASTSS(f.constants.Word(1<<31), f.scratch)
	build.VANDPS(f.scratch, f.outside, f.outside)
	build.VORPS(f.outside, f.reversedZ, f.reversedZ)

	build.VUNPCKLPS(f.reversedZ, f.tag, f.outside)
	build.VUNPCKHPS(f.reversedZ, f.tag, f.reversedZ)
	build.VMAXPD(first, f.outside, f.outside)
	build.VMAXPD(second, f.reversedZ, f.reversedZ)
	build.VMOVUPD(f.outside, first)
	build.VMOVUPD(f.reversedZ, second)

	for i, value := range f.edge {
		build.VPADDD(f.stepX[i], value, value)
	}
	build.VBROADCASTSS(setting(f, &f.w.StepX), f.scratch)
	build.VADDPS(f.scratch, f.x, f.x)
}

// assembleFarthest writes the twin of farthestPortable.
func assembleFarthest(target lanes.Target) {
	build.TEXT("farthest"+target.Suffix, build.NOSPLIT, "func(cells *byte, n int) uint64")
	cells := operand.Mem{Base: loadParam("cells")}
	count := loadParam("n")
	const chains = 4 // independent minima hide the instruction's latency
	bytes := 4 * target.Width
	for chain := range chains {
		build.VMOVUPD(cells, target.Vector(chain))
	}
	build.Label("more")
	for chain := range chains {
		build.VMINPD(cells.Offset(chain*bytes), target.Vector(chain), target.Vector(chain))
	}
	build.ADDQ(operand.U32(chains*bytes), cells.Base)
	build.SUBQ(operand.U8(chains*bytes/8), count)
	build.JG(operand.LabelRef("more"))

	for chain := 1; chain < chains; chain++ {
		build.VMINPD(target.Vector(chain), target.Vector(0), target.Vector(0))
	}
	if target == lanes.AVX512 {
		build.VEXTRACTF64X4(operand.U8(1), reg.Z0, reg.Y1)
		build.VMINPD(reg.Y1, reg.Y0, reg.Y0)
	}
	build.VEXTRACTF128(operand.U8(1), reg.Y0, reg.X1)
	build.VMINPD(reg.X1, reg.X0, reg.X0)
	build.VUNPCKHPD(reg.X0, reg.X0, reg.X1)
	build.VMINPD(reg.X1, reg.X0, reg.X0)
	least := build.GP64()
	build.VMOVQ(reg.X0, least)
	build.Store(least, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

func assemblePrefetch() {
	build.TEXT("prefetch", build.NOSPLIT, "func(records *byte, recordSize int, groups *byte, groupSize, n int)")
	records, recordSize := loadParam("records"), loadParam("recordSize")
	group, groupSize, count := loadParam("groups"), loadParam("groupSize"), loadParam("n")
	build.Label("group")
	for i := range 3 {
		offset := build.GP64()
		build.MOVL(operand.Mem{Base: group, Disp: 4 * i}, offset.As32())
		build.IMULQ(recordSize, offset)
		build.PREFETCHT0(operand.Mem{Base: records}.Idx(offset, 1))
	}
	build.ADDQ(groupSize, group)
	build.DECQ(count)
	build.JG(operand.LabelRef("group"))
	build.RET()
}
