package neon

import (
	"math/bits"
	"reflect"

	"softrender/internal/kernel/gen/graph"
)

// pointer is an address that a kernel can work out at any time. The busiest get a register for the whole loop, and
// the others are worked out at each use, so a kernel may name any number of them.
type pointer struct {
	// It starts at a table, at a parameter, or at the elements of the slice that lies header bytes into a parameter.
	table   string
	param   int
	isSlice bool
	header  int

	offset int
	// It moves on by stride bytes for each lane done or, if byRun, to the run of the first lane of a way.
	stride int
	byRun  bool
	way    int
}

// elements points at an array, at the elements of a slice, or at any other field.
func elements(p graph.Place) pointer {
	if p.Type.Kind() == reflect.Slice {
		return pointer{param: p.Param, isSlice: true, header: p.Offset}
	}
	return pointer{param: p.Param, offset: p.Offset}
}

// start is p without what changes from round to round.
func (p pointer) start() pointer {
	p.stride, p.byRun, p.way = 0, false, 0
	return p
}

// point returns a register that holds p: its own, or else temp.
func (a *assembler) point(p pointer, temp general) general {
	a.pointerUses.count(p)
	return a.ownOr(p, temp)
}

func (a *assembler) ownOr(p pointer, temp general) general {
	if own, found := a.pointers[p]; found {
		return own
	}
	a.workOut(p, temp)
	return temp
}

func (a *assembler) workOut(p pointer, into general) {
	switch {
	case p.byRun:
		a.line("ADD %v<<2, %v, %v", a.firstRun[p.way], a.point(p.start(), into), into)
	case p.stride != 0:
		a.line("ADD %v<<%d, %v, %v", a.first, bits.TrailingZeros(uint(p.stride)), a.ownOr(p.start(), into), into)
	case p.offset != 0:
		offset := p.offset
		p.offset = 0
		a.add(into, a.ownOr(p, into), offset)
	case p.table != "":
		a.line("MOVD $%s<>(SB), %v", p.table, into)
	case p.isSlice:
		a.loadGeneral("MOVD", 8, into, address{a.ownOr(pointer{param: p.param}, into), p.header})
	default:
		a.line("MOVD %s+%d(FP), %v", a.kernel.Params[p.param], 8*p.param, into)
	}
}

// vectorAt is the address of the vector that lies offset bytes past p. Vectors near each other share a register.
func (a *assembler) vectorAt(p pointer, offset int) address {
	held, rest := split(p.offset+offset, vectorBytes)
	p.offset = rest
	return address{a.point(p, addressTemp), held}
}

// perLane is vectorAt for an array with size bytes for each lane, from the first lane of n's way.
func (a *assembler) perLane(n *graph.Node, size, offset int) address {
	p := elements(n.Places[0])
	p.stride = size
	return a.vectorAt(p, n.Way*width*size+offset)
}

// field is the address of a place itself, even if it is a slice.
func (a *assembler) field(p graph.Place) address {
	return address{a.point(pointer{param: p.Param}, addressTemp), p.Offset}
}
