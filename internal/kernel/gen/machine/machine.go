// Package machine is a vector processor in the abstract, for routines that have loops and variables of their own and
// so are beyond package lanes. A routine is written once against Machine, and each back end emits it call by call.
package machine

import "softrender/internal/kernel/gen/graph"

// Scalar is a variable of 64 bits, for a count or a pointer.
type Scalar int

// Vector is a variable with 32 bits in each lane.
type Vector int

// Address is Offset bytes past where Base points.
type Address struct {
	Base   Scalar
	Offset int
}

// Immediate is a number from 0 to 127.
type Immediate int

// Number is a Scalar, an Immediate, or the int64 at an Address.
type Number interface{ isNumber() }

func (Scalar) isNumber()    {}
func (Immediate) isNumber() {}
func (Address) isNumber()   {}

// Broadcast is the word at an address, in every lane.
type Broadcast Address

// Constant is a word in every lane.
type Constant uint32

// Lanes is a Vector, a Broadcast, a Constant, or the array of words at an Address.
type Lanes interface{ isLanes() }

func (Vector) isLanes()    {}
func (Broadcast) isLanes() {}
func (Constant) isLanes()  {}
func (Address) isLanes()   {}

// Machine emits one function.
type Machine interface {
	// Param returns a variable that starts as the parameter of that name.
	Param(name string) Scalar
	Scalar() Scalar
	// Vector returns a new variable. Variables get registers while those last and then live on the stack,
	// so ask for the busiest first.
	Vector() Vector
	// Uniform is Vector for a variable whose lanes are all alike, which may take less room.
	Uniform() Vector

	Set(out Scalar, value Number)
	LoadInt32(out Scalar, from Address)
	Add(to Scalar, value Number)
	Mul(to Scalar, value Number)

	Label(name string)
	Jump(label string)
	JumpUnlessPositive(value Scalar, label string)
	// CountDown subtracts step from count, and jumps if some is left.
	CountDown(count Scalar, step Number, label string)
	// CountOut subtracts step from count, and jumps if none is left.
	CountOut(count Scalar, step Number, label string)
	// End returns from the function, and must come last.
	End()

	Move(out Vector, value Lanes)
	// Do applies an arithmetic operation of two arguments, other than Min, Max and the shifts.
	Do(op graph.Op, out Vector, a, b Lanes)
	// Shift applies one of the shifts.
	Shift(op graph.Op, out, a Vector, bits int)
	// ShiftLeftBy shifts each lane up by its own count, from 0 to 31.
	ShiftLeftBy(out, a Vector, bits Lanes)
	// OrMasked sets in value the bits of mask that any of three has. They must be clear before. It spoils spare.
	OrMasked(value Vector, three [3]Vector, mask, spare Vector)
	// Clamp limits the result of float arithmetic to two positive bounds. NaN gives the lower.
	Clamp(value, low, high Vector)
	// KeepNearer joins each lane of tag and of reversedZ into a cell, and stores it where it is greater, read as
	// a float64, than the cell in memory. Lanes 0, 1, 4, 5... go to the cells at block, and lanes 2, 3, 6, 7...
	// to those second bytes further on. It spoils reversedZ.
	KeepNearer(block, second Scalar, tag, reversedZ Vector)
}
