package neon

import (
	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/machine"
)

// routineScratch is how many registers a routine keeps for operands and results that live in memory.
const routineScratch = 4

// variable is a machine.Vector: two registers or stack slots in a row, or one that serves as both halves.
type variable struct {
	halves  int
	onStack bool
	first   int
}

func (v variable) number(half int) int { return v.first + half%v.halves }

func (r *routine) Vector() machine.Vector  { return r.newVariable(2) }
func (r *routine) Uniform() machine.Vector { return r.newVariable(1) }

func (r *routine) newVariable(halves int) machine.Vector {
	v := variable{halves: halves, onStack: int(r.next)+halves > vectorRegisters, first: int(r.next)}
	if v.onStack {
		v.first, r.slots = r.slots, r.slots+halves
	} else {
		r.next += vector(halves)
	}
	r.variables = append(r.variables, v)
	return machine.Vector(len(r.variables) - 1)
}

// half returns a register with four of value's lanes: its own, or else spare. The halves must be asked for in
// order and with the same spare, since a broadcast is loaded only for the first.
func (r *routine) half(value machine.Lanes, half int, spare vector) vector {
	switch value := value.(type) {
	case machine.Vector:
		v := r.variables[value]
		if !v.onStack {
			return vector(v.number(half))
		}
		r.transfer(loadVector, spare, slot(v.number(half)))
	case machine.Address:
		value.Offset += half * vectorBytes
		r.transfer(loadVector, spare, r.address(value))
	case machine.Broadcast:
		if half == 0 {
			r.loadBroadcast(spare, r.address(machine.Address(value)))
		}
	case machine.Constant:
		if half == 0 {
			r.line("MOVD $%d, %v", uint32(value), temp0)
			r.broadcast(spare, temp0)
		}
	}
	return spare
}

// write calls emit for each half of out, and sees that what it leaves in the register ends up there.
func (r *routine) write(out machine.Vector, emit func(half int, into vector)) {
	v := r.variables[out]
	for half := range v.halves {
		if v.onStack {
			emit(half, 2)
			r.transfer(storeVector, 2, slot(v.number(half)))
		} else {
			emit(half, vector(v.number(half)))
		}
	}
}

func (r *routine) Move(out machine.Vector, value machine.Lanes) {
	v := r.variables[out]
	for half := range v.halves {
		to, spare := vector(v.number(half)), scratch
		if v.onStack {
			r.transfer(storeVector, r.half(value, half, spare), slot(v.number(half)))
			continue
		}
		if _, isVariable := value.(machine.Vector); isVariable || v.halves == 1 {
			spare = to
		}
		r.move(to, r.half(value, half, spare))
	}
}

func (r *routine) apply(f form, out machine.Vector, a, b machine.Lanes) {
	r.write(out, func(half int, into vector) { r.binary(f, into, r.half(a, half, 0), r.half(b, half, 1)) })
}

func (r *routine) Do(op graph.Op, out machine.Vector, a, b machine.Lanes) {
	f, found := forms[op]
	if !found {
		panic("NEON has no single instruction for this operation")
	}
	r.apply(f, out, a, b)
}

func (r *routine) Shift(op graph.Op, out, a machine.Vector, bits int) {
	r.write(out, func(half int, into vector) { r.shift(op, into, r.half(a, half, 0), bits) })
}

func (r *routine) ShiftLeftBy(out, a machine.Vector, bits machine.Lanes) {
	r.apply(shiftByLane, out, a, bits)
}

func (r *routine) OrMasked(value machine.Vector, three [3]machine.Vector, mask, spare machine.Vector) {
	r.Do(graph.Or, spare, three[1], three[0])
	r.Do(graph.Or, spare, spare, three[2])
	r.write(value, func(half int, into vector) {
		r.binary(insertIfTrue, r.half(value, half, into), r.half(spare, half, 0), r.half(mask, half, 1))
	})
}

func (r *routine) Clamp(value, low, high machine.Vector) {
	r.apply(forms[maxNumber], value, value, low)
	r.apply(forms[minNumber], value, value, high)
}

func (r *routine) KeepNearer(block, second machine.Scalar, tag, reversedZ machine.Vector) {
	r.line("ADD %v, %v, %v", r.scalars[second], r.scalars[block], temp0)
	for i, zip := range []graph.Op{graph.ZipLow, graph.ZipHigh} {
		cells := address{base: []general{r.scalars[block], temp0}[i]}
		r.twoVectors(true, 2, 3, cells)
		for half, old := range []vector{2, 3} {
			r.binary(forms[zip], scratch, r.half(tag, half, 0), r.half(reversedZ, half, 1))
			r.binary(maxDouble, old, old, scratch)
		}
		r.twoVectors(false, 2, 3, cells)
	}
}
