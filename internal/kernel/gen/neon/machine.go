package neon

import (
	"fmt"
	"slices"

	"softrender/internal/kernel/gen/machine"
)

// routine is a machine.Machine.
type routine struct {
	code
	file      *File
	function  string
	params    []string
	scalars   []general
	variables []variable
	next      vector // the first register that no variable has
	slots     int
}

// Routine starts a function whose parameters have 64 bits each. It has eight lanes, in pairs of registers:
// four would halve a block, and so double the work that is done once for each.
func (f *File) Routine(function string, params []string) machine.Machine {
	return &routine{file: f, function: function, params: params, next: routineScratch}
}

func (r *routine) Param(name string) machine.Scalar {
	s := r.Scalar()
	r.line("MOVD %s+%d(FP), %v", name, 8*slices.Index(r.params, name), r.scalars[s])
	return s
}

func (r *routine) Scalar() machine.Scalar {
	r.scalars = append(r.scalars, freeGenerals()[len(r.scalars)])
	return machine.Scalar(len(r.scalars) - 1)
}

func (r *routine) address(a machine.Address) address { return address{r.scalars[a.Base], a.Offset} }

// number returns value as an operand. One in memory goes through temp0.
func (r *routine) number(value machine.Number) string {
	switch value := value.(type) {
	case machine.Scalar:
		return r.scalars[value].String()
	case machine.Immediate:
		return fmt.Sprint("$", int(value))
	}
	r.loadGeneral("MOVD", 8, temp0, r.address(value.(machine.Address)))
	return temp0.String()
}

func (r *routine) Set(out machine.Scalar, value machine.Number) {
	r.line("MOVD %s, %v", r.number(value), r.scalars[out])
}

func (r *routine) LoadInt32(out machine.Scalar, from machine.Address) {
	r.loadGeneral("MOVW", 4, r.scalars[out], r.address(from))
}

func (r *routine) Add(to machine.Scalar, value machine.Number) {
	r.line("ADD %s, %v", r.number(value), r.scalars[to])
}

func (r *routine) Mul(to machine.Scalar, value machine.Number) {
	factor := r.number(value)
	if _, isImmediate := value.(machine.Immediate); isImmediate {
		r.line("MOVD %s, %v", factor, temp0)
		factor = temp0.String()
	}
	r.line("MUL %s, %v", factor, r.scalars[to])
}

func (r *routine) Label(name string) { r.label(name) }
func (r *routine) Jump(label string) { r.line("B %s", label) }

func (r *routine) JumpUnlessPositive(value machine.Scalar, label string) {
	r.line("CMP $0, %v", r.scalars[value])
	r.line("BLE %s", label)
}

func (r *routine) CountDown(count machine.Scalar, step machine.Number, label string) {
	r.line("SUBS %s, %v", r.number(step), r.scalars[count])
	r.line("BGT %s", label)
}

func (r *routine) CountOut(count machine.Scalar, step machine.Number, label string) {
	r.line("SUBS %s, %v", r.number(step), r.scalars[count])
	r.line("BLE %s", label)
}

func (r *routine) End() {
	r.line("RET")
	r.file.function(r.function, 8*len(r.params), r.slots, &r.code)
}
