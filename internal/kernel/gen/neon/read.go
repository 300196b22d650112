package neon

import (
	"math/bits"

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
	case recordPair:
		a.transfer(loadPair, out, address{base: a.records[n.Way][n.Number]})
	case recordQuad:
		a.transfer(loadVector, out, address{base: a.records[n.Way][n.Number]})
	case recordWord:
		for lane, record := range a.records[n.Way] {
			if word := (address{record, 4 * n.Number}); lane == 0 {
				a.transfer(loadWord, out, word)
			} else {
				a.loadLane(out, lane, word)
			}
		}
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
	a.loadRow(out, a.point(pointer{table: a.file.runSpreads()}, addressTemp), temp0)
}

// findRecords turns each lane's index into a pointer.
func (a *assembler) findRecords(n *graph.Node) {
	index, lanes := a.take(n.Args[0])[0], a.records[n.Way]
	for half := range 2 {
		a.takeHalf(lanes[2*half], index, half)
		a.line("LSR $32, %v, %v", lanes[2*half], lanes[2*half+1])
	}
	start, size := a.point(elements(n.Places[0]), temp0), uint(n.Places[0].Type.Elem().Size())
	shifted := bits.OnesCount(size) == 1 && size <= 16
	if !shifted {
		a.line("MOVD $%d, %v", size, temp1)
	}
	for _, lane := range lanes {
		if shifted {
			a.line("ADD %v.UXTW<<%d, %v, %[1]v", lane, bits.TrailingZeros(size), start)
		} else {
			a.line("UMADDL %v, %v, %v, %[3]v", temp1, start, lane)
		}
	}
}

// prefetch takes its indices from its argument or, without one, from a column.
func (a *assembler) prefetch(n *graph.Node) {
	index, records := a.take(n.Args...), a.point(elements(n.Places[0]), temp1)
	for lane := 0; lane < width; lane += 2 {
		if len(index) > 0 {
			a.takeWord(temp0, index[0], lane)
		} else {
			at := a.perLane(&graph.Node{Places: n.Places[1:], Way: n.Way}, 4, 0)
			a.loadGeneral("MOVWU", 4, temp0, address{at.base, at.offset + 4*lane})
		}
		a.prefetchRecord(records, temp0)
	}
}
