package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/machine"
)

func (r *routine) Vector() machine.Vector {
	if number := len(r.vectors) + 1; number < 2*r.target.Width {
		r.vectors = append(r.vectors, r.target.Vector(number))
	} else {
		r.vectors = append(r.vectors, operand.Mem{Base: r.stack, Disp: r.slots * 4 * r.target.Width})
		r.slots++
	}
	return machine.Vector(len(r.vectors) - 1)
}

func (r *routine) Uniform() machine.Vector { return r.Vector() }

func (r *routine) scratch() reg.Register { return r.target.Vector(0) }

// lanes returns value as an operand. A broadcast goes through spare.
func (r *routine) lanes(value machine.Lanes, spare operand.Op) operand.Op {
	switch value := value.(type) {
	case machine.Vector:
		return r.vectors[value]
	case machine.Constant:
		return r.file.repeated(uint32(value), r.target.Width)
	case machine.Broadcast:
		r.file.VBROADCASTSS(r.address(machine.Address(value)), spare)
		return spare
	}
	return r.address(value.(machine.Address))
}

// inRegister is lanes for an operand that may not be in memory.
func (r *routine) inRegister(value machine.Lanes, spare operand.Op) operand.Op {
	from := r.lanes(value, spare)
	if operand.IsMem(from) {
		r.file.VMOVUPS(from, spare)
		return spare
	}
	return from
}

// write calls emit with a register, and sees that what it leaves there ends up in out.
func (r *routine) write(out machine.Vector, emit func(into operand.Op)) {
	if !operand.IsMem(r.vectors[out]) {
		emit(r.vectors[out])
		return
	}
	emit(r.scratch())
	r.file.VMOVAPS(r.scratch(), r.vectors[out])
}

func (r *routine) Move(out machine.Vector, value machine.Lanes) {
	to := r.vectors[out]
	if operand.IsMem(to) {
		r.file.VMOVAPS(r.inRegister(value, r.scratch()), to)
	} else if from := r.lanes(value, to); from != to {
		r.file.VMOVUPS(from, to)
	}
}

// binary emits an instruction whose first argument must be in a register.
func (r *routine) binary(emit instruction, out machine.Vector, a, b machine.Lanes) {
	first, spare := r.inRegister(a, r.scratch()), operand.Op(r.scratch())
	if first == spare {
		// Only a broadcast needs a second spare register, and out is free to be that.
		spare = r.vectors[out]
	}
	second := r.lanes(b, spare)
	r.write(out, func(into operand.Op) { emit(r.file.Context, second, first, into) })
}

func (r *routine) Do(op graph.Op, out machine.Vector, a, b machine.Lanes) {
	r.binary(arithmetics[op].on(r.target), out, a, b)
}

func (r *routine) Shift(op graph.Op, out, a machine.Vector, bits int) {
	from := r.inRegister(a, r.scratch())
	r.write(out, func(into operand.Op) { arithmetics[op].on(r.target)(r.file.Context, operand.U8(bits), from, into) })
}

func (r *routine) ShiftLeftBy(out, a machine.Vector, bits machine.Lanes) {
	r.binary((*context).VPSLLVD, out, a, bits)
}

func (r *routine) OrMasked(value machine.Vector, three [3]machine.Vector, mask, spare machine.Vector) {
	if v := r.vectors; r.target == AVX512 {
		r.Move(spare, three[0])
		r.file.VPTERNLOGD(operand.U8(firstBits|secondBits|thirdBits), v[three[2]], v[three[1]], v[spare])
		r.file.VPTERNLOGD(operand.U8(firstBits|secondBits&thirdBits), v[mask], v[spare], v[value])
		return
	}
	r.Do(graph.Or, spare, three[1], three[0])
	r.Do(graph.Or, spare, spare, three[2])
	r.Do(graph.And, spare, spare, mask)
	r.Do(graph.Or, value, value, spare)
}

func (r *routine) Clamp(value, low, high machine.Vector) {
	r.Do(graph.Max, value, value, low)
	r.Do(graph.Min, value, value, high)
}

func (r *routine) KeepNearer(block, second machine.Scalar, tag, reversedZ machine.Vector) {
	low, high := r.scratch(), r.vectors[reversedZ]
	lowCells := operand.Mem{Base: r.scalars[block]}
	highCells := lowCells.Idx(r.scalars[second], 1)
	r.file.VUNPCKLPS(high, r.vectors[tag], low)
	r.file.VUNPCKHPS(high, r.vectors[tag], high)
	r.file.VMAXPD(lowCells, low, low)
	r.file.VMAXPD(highCells, high, high)
	r.file.VMOVUPD(low, lowCells)
	r.file.VMOVUPD(high, highCells)
}
