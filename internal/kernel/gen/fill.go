package main

import (
	"unsafe"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/machine"
)

// sweepParams are the parameters of each target's sweep function.
var sweepParams = []string{"cells", "setups", "sweep", "n"}

// sweeper describes the fill kernel, whose lanes are a block's samples and whose loops follow each
// triangle's box. That is beyond package lanes, so its twin, fillPortable, is written by hand.
type sweeper struct {
	machine.Machine
	// setups moves on by one element for each triangle.
	setups, sweep machine.Scalar

	// Values are only for taking the offsets of their fields.
	s kernel.Setups
	w kernel.Sweep

	// These are needed for each block,
	edge, stepX              [3]machine.Vector
	x, row, slopeX, blockX   machine.Vector
	least, most, tag         machine.Vector
	reversedZ, outside, sign machine.Vector
	// and these once a row.
	rowEdge, stepY [3]machine.Vector
	startX, y      machine.Vector
}

func offsetIn[S, F any](whole *S, field *F) int {
	return int(uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(whole)))
}

// column is the current triangle's element of a column of the setups.
func column[C any](f *sweeper, c *C) machine.Broadcast {
	return machine.Broadcast{Base: f.setups, Offset: offsetIn(&f.s, c)}
}

func setting[F any](f *sweeper, field *F) machine.Address {
	return machine.Address{Base: f.sweep, Offset: offsetIn(&f.w, field)}
}

// describeSweep draws n triangles, of which there must be at least one.
func describeSweep(m machine.Machine) {
	f := &sweeper{Machine: m, setups: m.Param("setups"), sweep: m.Param("sweep")}
	cells, count := m.Param("cells"), m.Param("n")
	rows, columns, second := m.Scalar(), m.Scalar(), m.Scalar()
	rowStart, block := m.Scalar(), m.Scalar()
	f.allocate()
	m.Add(cells, setting(f, &f.w.First))
	m.Set(second, setting(f, &f.w.Second))
	m.Move(f.sign, machine.Constant(1<<31))
	m.Move(f.blockX, machine.Broadcast(setting(f, &f.w.StepX)))

	m.Label("triangle")
	m.LoadInt32(rows, machine.Address(column(f, &f.s.Rows)))
	m.JumpUnlessPositive(rows, "next")
	m.LoadInt32(rowStart, machine.Address(column(f, &f.s.Corner)))
	m.Mul(rowStart, setting(f, &f.w.Pixel))
	m.Add(rowStart, cells)
	f.startTriangle()

	m.Label("row")
	m.LoadInt32(columns, machine.Address(column(f, &f.s.Columns)))
	m.Set(block, rowStart)
	f.startRow()

	m.Label("block")
	f.drawBlock(block, second)
	m.Add(block, setting(f, &f.w.Block))
	m.CountDown(columns, setting(f, &f.w.Width), "block")

	m.CountOut(rows, setting(f, &f.w.Height), "next")
	m.Add(rowStart, setting(f, &f.w.BlockRow))
	f.nextRow()
	m.Jump("row")

	m.Label("next")
	m.Add(f.setups, machine.Immediate(4))
	m.CountDown(count, machine.Immediate(1), "triangle")
	m.End()
}

func (f *sweeper) allocate() {
	each := func(create func() machine.Vector, variables ...*machine.Vector) {
		for _, v := range variables {
			*v = create()
		}
	}
	each(f.Vector, &f.reversedZ, &f.outside, &f.edge[0], &f.edge[1], &f.edge[2], &f.x, &f.row)
	each(f.Uniform, &f.stepX[0], &f.stepX[1], &f.stepX[2], &f.slopeX, &f.least, &f.most, &f.tag, &f.sign, &f.blockX)
	each(f.Vector, &f.y, &f.rowEdge[0], &f.rowEdge[1], &f.rowEdge[2])
	each(f.Uniform, &f.stepY[0], &f.stepY[1], &f.stepY[2])
	each(f.Vector, &f.startX)
}

// startTriangle evaluates the edges and the position at each lane of the box's first block.
func (f *sweeper) startTriangle() {
	for i, value := range f.edge {
		e, a, b := &f.s.Edges[i], f.stepX[i], f.tag // tag is free until the end
		f.Move(a, column(f, &e.A))
		f.Move(b, column(f, &e.B))
		f.Do(graph.MulInt, value, a, setting(f, &f.w.X))
		f.Do(graph.MulInt, f.outside, b, setting(f, &f.w.Y))
		f.Do(graph.AddInt, value, value, f.outside)
		f.Do(graph.AddInt, value, value, column(f, &e.Fine))
		f.Shift(graph.Right, value, value, 4)
		f.Do(graph.AddInt, value, value, column(f, &e.Coarse))
		f.Move(f.rowEdge[i], value)
		f.ShiftLeftBy(a, a, machine.Broadcast(setting(f, &f.w.WidthBits)))
		f.ShiftLeftBy(f.stepY[i], b, machine.Broadcast(setting(f, &f.w.HeightBits)))
	}
	f.Do(graph.Add, f.x, column(f, &f.s.FromX), setting(f, &f.w.SubpixelX))
	f.Move(f.startX, f.x)
	f.Do(graph.Add, f.row, column(f, &f.s.FromY), setting(f, &f.w.SubpixelY))
	f.Move(f.slopeX, column(f, &f.s.SlopeX))
	f.Move(f.least, column(f, &f.s.Least))
	f.Move(f.most, column(f, &f.s.Most))
	f.Move(f.tag, column(f, &f.s.Tag))
}

// startRow turns the y in row into the reversed Z at x = 0.
func (f *sweeper) startRow() {
	f.Move(f.y, f.row)
	f.Do(graph.Mul, f.row, f.row, column(f, &f.s.SlopeY))
	f.Do(graph.Add, f.row, f.row, column(f, &f.s.ReversedZ))
}

// nextRow steps down. Positions are whole numbers below 2^24, so stepping them is exact.
func (f *sweeper) nextRow() {
	for i, value := range f.edge {
		f.Do(graph.AddInt, value, f.rowEdge[i], f.stepY[i])
		f.Move(f.rowEdge[i], value)
	}
	f.Move(f.x, f.startX)
	f.Do(graph.Add, f.row, machine.Broadcast(setting(f, &f.w.StepY)), f.y)
}

// drawBlock does the depth test with no branch or mask. Read as float64, cells order as they do
// as integers, and a sample outside an edge gets a sign bit, so it loses even to the background.
func (f *sweeper) drawBlock(block, second machine.Scalar) {
	f.Do(graph.Mul, f.reversedZ, f.x, f.slopeX)
	f.Do(graph.Add, f.reversedZ, f.reversedZ, f.row)
	f.Clamp(f.reversedZ, f.least, f.most)
	f.OrMasked(f.reversedZ, f.edge, f.sign, f.outside)
	f.KeepNearer(block, second, f.tag, f.reversedZ)

	for i, value := range f.edge {
		f.Do(graph.AddInt, value, value, f.stepX[i])
	}
	f.Do(graph.Add, f.x, f.x, f.blockX)
}
