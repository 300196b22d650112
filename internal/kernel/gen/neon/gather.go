package neon

import (
	"math/bits"

	"softrender/internal/kernel/gen/graph"
)

// lookup says where a gather or a prefetch finds its lanes' indices. Moving one out of a vector register takes the
// units that do the arithmetic, so an index that lies in memory goes straight to a general register.
type lookup struct {
	// source is a Load, the Index, or a Word of the lanes' own records. Without one the node's argument has the indices.
	source *graph.Node
	// A gather limits them to the slice's length plus pastLength, which is negative.
	pastLength int
	// A prefetch adds ahead to them, and steps by stride bytes.
	ahead, stride int
}

// parts are what each of the operations on a lane's record reads.
var parts = map[graph.Op]struct {
	transfer
	offset int
}{recordWord: {loadWord, 0}, recordThird: {loadWord, 8}, recordPair: {loadPair, 0}, recordQuad: {loadVector, 0}}

func recordBytes(n *graph.Node) int { return int(n.Places[0].Type.Elem().Size()) }

// loadIndices puts the indices of lanes 0, step, 2·step... in registers.
func (a *assembler) loadIndices(n *graph.Node, into []general, step int) {
	source := *a.lookups[n.Number].source
	source.Way = n.Way
	if source.Op == graph.Index {
		for i, r := range into {
			a.line("ADD $%d, %v, %v", n.Way*width+i*step, a.first, r)
		}
		return
	}
	var at address
	if source.Op == graph.Load {
		at, step = a.perLane(&source, 4, 0), 4*step
	} else {
		at, step = a.ownRecord(&source, 0), recordBytes(&source)*step
	}
	at.offset += 4 * source.Number
	const pairReach = 240 // of LDPW, less the second pair's offset
	if at.offset < 0 || at.offset > pairReach {
		at = address{base: a.exactly(at)}
	}
	for i := 0; i < len(into); i += 2 {
		if offset := at.offset + i*step; step == 4 {
			a.line("LDPW %d(%v), (%v, %v)", offset, at.base, into[i], into[i+1])
		} else {
			a.line("MOVWU %d(%v), %v", offset, at.base, into[i])
			a.line("MOVWU %d(%v), %v", offset+step, at.base, into[i+1])
		}
	}
}

// lastIndex returns a register with the greatest index that a gather may use: its own, or else temp.
func (a *assembler) lastIndex(n *graph.Node, temp general) general {
	length := elements(n.Places[0]) // a slice's length follows its pointer, and loads in the same way
	length.header, length.offset = length.header+8, a.lookups[n.Number].pastLength
	return a.point(length, temp)
}

func (a *assembler) limit(index, last general) {
	a.line("CMPW %v, %v", last, index)
	a.line("CSELW HI, %v, %v, %[2]v", last, index)
}

// findRecords leaves each lane's index or, for addresses, its pointer in a general register.
func (a *assembler) findRecords(n *graph.Node) {
	lanes, inVector := a.records[:], a.lookups[n.Number].source == nil
	if inVector {
		index := a.take(n.Args[0])[0]
		for half := range 2 {
			a.takeHalf(lanes[2*half], index, half)
			a.line("LSR $32, %v, %v", lanes[2*half], lanes[2*half+1])
		}
	} else {
		a.loadIndices(n, lanes, 1)
		last := a.lastIndex(n, temp0)
		for _, lane := range lanes {
			a.limit(lane, last)
		}
	}
	if n.Op == addresses {
		a.indexToPointer(n, recordBytes(n), lanes...)
	}
}

func (a *assembler) indexToPointer(n *graph.Node, size int, indices ...general) {
	start := a.point(elements(n.Places[0]), temp2)
	shifted := bits.OnesCount(uint(size)) == 1 && size <= 16
	if !shifted {
		a.line("MOVD $%d, %v", size, addressTemp)
	}
	for _, index := range indices {
		if shifted {
			a.line("ADD %v.UXTW<<%d, %v, %[1]v", index, bits.TrailingZeros(uint(size)), start)
		} else {
			a.line("UMADDL %v, %v, %v, %[3]v", addressTemp, start, index)
		}
	}
}

// findOwnRecords points at the records that the numbers of a whole round's lanes name. Where the slice ends before
// those do, it points at a copy on the stack, in which the last record is repeated.
func (a *assembler) findOwnRecords(n *graph.Node) {
	if n.Way > 0 {
		return
	}
	own, size, inside := a.ownRecords, recordBytes(n), a.newLabel("inside")
	last, following, copies := a.lastIndex(n, temp0), temp0, slot(0)
	a.line("MOVD %v, %v", a.first, own)
	a.limit(own, last)
	a.line("SUBW %v, %v, %v", own, last, following)
	a.indexToPointer(n, size, own)
	a.line("CMPW $%d, %v", a.ways*width-1, following)
	a.line("BHS %s", inside)
	for lane := range a.ways * width {
		for offset := 0; offset < size; offset += 4 {
			a.line("MOVWU %d(%v), %v", offset, own, temp1)
			a.line("MOVW %v, %d(%v)", temp1, copies.offset+lane*size+offset, copies.base)
		}
		a.line("ADD $%d, %v, %v", size, own, temp1)
		a.line("CMPW $%d, %v", lane, following)
		a.line("CSEL HI, %v, %v, %[2]v", temp1, own)
	}
	a.add(own, copies.base, copies.offset)
	a.label(inside)
}

func (a *assembler) ownRecord(n *graph.Node, lane int) address {
	return address{a.ownRecords, (n.Way*width + lane) * recordBytes(n)}
}

// readRecord loads a part of the record of lane Number.
func (a *assembler) readRecord(n *graph.Node, out vector) {
	switch part, found := parts[n.Op], n.Args[0]; found.Op {
	case ownRecords:
		at := a.ownRecord(found, n.Number)
		a.transfer(part.transfer, out, address{at.base, at.offset + part.offset})
	case addresses:
		a.transfer(part.transfer, out, address{a.records[n.Number], part.offset})
	case indices:
		a.loadElement(part.transfer, out, a.point(elements(found.Places[0]), addressTemp), a.records[n.Number])
	}
}

// prefetch asks for the records of lanes 0 and 2.
func (a *assembler) prefetch(n *graph.Node) {
	lanes, l := []general{temp0, temp1}, a.lookups[n.Number]
	if l.source == nil {
		index := a.take(n.Args[0])[0]
		a.takeWord(temp0, index, 0)
		a.takeWord(temp1, index, 2)
	} else {
		a.loadIndices(n, lanes, 2)
	}
	for _, lane := range lanes {
		a.add(lane, lane, l.ahead)
	}
	a.indexToPointer(n, l.stride, lanes...)
	for _, lane := range lanes {
		a.line("PRFM (%v), PLDL1KEEP", lane)
	}
}
