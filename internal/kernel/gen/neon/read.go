package neon

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
)

func (a *assembler) read(n *graph.Node) {
	var index vector
	if n.Op == graph.LoadRun || n.Op == graph.LookUp {
		index = a.take(n.Args[0])[0]
	}
	out := a.claim(n)
	switch n.Op {
	case graph.Index:
		lane := uint32(n.Way * width)
		a.loadLiteral(scratch, row{lane, lane + 1, lane + 2, lane + 3})
		a.broadcast(out, a.first)
		a.binary(forms[graph.AddInt], out, out, scratch)
	case graph.Load:
		a.transfer(loadVector, out, a.perLane(n, 4, 4*n.Number))
	case cellPair:
		a.transfer(loadVector, out, a.perLane(n, 8*(n.Number&255), n.Number>>8))
	case graph.RunIndex:
		a.findRuns(n, out)
	case graph.LoadRun:
		column := elements(n.Places[0])
		column.byRun, column.way = true, n.Way
		a.transfer(loadVector, scratch, a.vectorAt(column, 0))
		a.pickBytes(out, scratch, index)
	case graph.LookUp:
		a.loadFirstFour(a.point(elements(n.Places[0]), addressTemp))
		a.pickFromFirstFour(out, index)
	case recordWord, recordThird, recordPair, recordQuad:
		a.readRecord(n, out)
	default:
		panic("NEON has no form of this read")
	}
}

// findRuns looks up the TBL index that spreads four runs' words over the lanes. It works in the general registers,
// which have little else to do.
func (a *assembler) findRuns(n *graph.Node, out vector) {
	const lowBits = 1<<32 | 1
	numbers := a.perLane(n, 4, 0)
	a.loadGeneral("MOVD", 8, temp0, numbers)
	numbers = a.perLane(n, 4, 0)
	a.loadGeneral("MOVD", 8, temp1, address{numbers.base, numbers.offset + 8})
	a.line("AND $%d, %v, %v", kernel.Batch-1, temp0, a.firstRun[n.Way])
	a.line("AND $%#x, %v", lowBits, temp0)
	a.line("AND $%#x, %v", lowBits, temp1)
	a.line("ORR %v<<2, %v", temp1, temp0)
	a.line("ORR %v>>31, %[1]v", temp0)
	a.line("AND $15, %v", temp0)
	a.loadElement(loadVector, out, a.point(pointer{table: a.file.runSpreads()}, addressTemp), temp0)
}
