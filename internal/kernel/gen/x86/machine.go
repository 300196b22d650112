package x86

import (
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel/gen/machine"
)

// routine is a machine.Machine. Vector register 0 is its scratch.
type routine struct {
	file    *File
	target  Target
	scalars []reg.Register
	vectors []operand.Op
	stack   reg.Register // aligned start of the vectors that got no register
	slots   int
}

// Routine starts a function whose parameters have 64 bits each.
func (f *File) Routine(function string, params []string, target Target) machine.Machine {
	f.Begin(function, 0, "func("+strings.Join(params, ", ")+" uintptr)")
	return &routine{file: f, target: target, stack: f.alignedStack()}
}

func (r *routine) Param(name string) machine.Scalar {
	s := r.Scalar()
	r.file.Load(r.file.Param(name), r.scalars[s])
	return s
}

func (r *routine) Scalar() machine.Scalar {
	r.scalars = append(r.scalars, r.file.GP64())
	return machine.Scalar(len(r.scalars) - 1)
}

func (r *routine) address(a machine.Address) operand.Mem {
	return operand.Mem{Base: r.scalars[a.Base], Disp: a.Offset}
}

func (r *routine) number(value machine.Number) operand.Op {
	switch value := value.(type) {
	case machine.Scalar:
		return r.scalars[value]
	case machine.Immediate:
		return operand.U32(value)
	}
	return r.address(value.(machine.Address))
}

func (r *routine) Set(out machine.Scalar, value machine.Number) {
	r.file.MOVQ(r.number(value), r.scalars[out])
}

func (r *routine) LoadInt32(out machine.Scalar, from machine.Address) {
	r.file.MOVLQSX(r.address(from), r.scalars[out])
}

func (r *routine) Add(to machine.Scalar, value machine.Number) {
	r.file.ADDQ(r.number(value), r.scalars[to])
}

func (r *routine) Mul(to machine.Scalar, value machine.Number) {
	if factor, isImmediate := value.(machine.Immediate); isImmediate {
		r.file.IMUL3Q(operand.U32(factor), r.scalars[to], r.scalars[to])
	} else {
		r.file.IMULQ(r.number(value), r.scalars[to])
	}
}

func (r *routine) Label(name string) { r.file.Label(name) }
func (r *routine) Jump(label string) { r.file.JMP(operand.LabelRef(label)) }

func (r *routine) JumpUnlessPositive(value machine.Scalar, label string) {
	r.file.TESTQ(r.scalars[value], r.scalars[value])
	r.file.JLE(operand.LabelRef(label))
}

func (r *routine) CountDown(count machine.Scalar, step machine.Number, label string) {
	r.file.SUBQ(r.number(step), r.scalars[count])
	r.file.JG(operand.LabelRef(label))
}

func (r *routine) CountOut(count machine.Scalar, step machine.Number, label string) {
	r.file.SUBQ(r.number(step), r.scalars[count])
	r.file.JLE(operand.LabelRef(label))
}

func (r *routine) End() {
	r.file.AllocLocal(r.slots*4*r.target.Width + 64)
	r.file.VZEROUPPER()
	r.file.RET()
}
