// Package lanes is a small language for code that does the same to every element of an array.
// A kernel is described once, and emitted as portable Go and as AVX2 and AVX-512 assembly.
//
// It offers only exactly rounded operations and never reorders or fuses them, so the three
// versions give the same bits.
package lanes

import (
	"math"
	"sync/atomic"
)

// node is one operation. Nodes run in the order they were made, unless nothing needs them.
type node struct {
	op      opcode
	args    []*node
	isFloat bool
	serial  int
	// invariant values are worked out once, before the loop.
	invariant bool
	// way says which of a round's registers of lanes this is for.
	way int

	number int       // a constant's bits, a shift, an offset or a word's position
	test   predicate // how args[0] and args[1] are compared
	places []place   // the memory that is read or written
}

// nodesMade is shared by the kernels being described at once. Only the order within each matters.
var nodesMade atomic.Int64

func newNode(n node) *node {
	n.serial, n.invariant = int(nodesMade.Add(1)), n.isInvariant()
	return &n
}

// Float is a float32 in each lane.
type Float struct{ *node }

// Int is an int32 in each lane. Arithmetic wraps round.
type Int struct{ *node }

func floatOp(op opcode, args ...*node) Float {
	return Float{newNode(node{op: op, args: args, isFloat: true})}
}

func intOp(op opcode, args ...*node) Int { return Int{newNode(node{op: op, args: args})} }

// F is a float constant.
func F(value float32) Float {
	return Float{newNode(node{op: opConstant, isFloat: true, number: int(math.Float32bits(value))})}
}

// I is an integer constant.
func I(value int32) Int { return Int{newNode(node{op: opConstant, number: int(uint32(value))})} }

// Add returns a + b.
func (a Float) Add(b Float) Float { return floatOp(opAdd, a.node, b.node) }

// Sub returns a - b.
func (a Float) Sub(b Float) Float { return floatOp(opSub, a.node, b.node) }

// Mul returns a·b.
func (a Float) Mul(b Float) Float { return floatOp(opMul, a.node, b.node) }

// Div returns a / b.
func (a Float) Div(b Float) Float { return floatOp(opDiv, a.node, b.node) }

// Min returns a if a < b, else b; so a NaN in a gives b.
func (a Float) Min(b Float) Float { return floatOp(opMin, a.node, b.node) }

// Max returns a if a > b, else b; so a NaN in a gives b.
func (a Float) Max(b Float) Float { return floatOp(opMax, a.node, b.node) }

// Sqrt returns the square root of a.
func (a Float) Sqrt() Float { return floatOp(opSqrt, a.node) }

// Floor rounds a down.
func (a Float) Floor() Float { return floatOp(opFloor, a.node) }

// Bits returns a's representation. A NaN's differs between processors, so clamp first.
func (a Float) Bits() Int { return intOp(opBits, a.node) }

// Abs returns |a|.
func (a Float) Abs() Float { return a.Bits().And(I(math.MaxInt32)).AsFloat() }

// Neg returns 0 - a.
func (a Float) Neg() Float { return F(0).Sub(a) }

// Times returns a·c.
func (a Float) Times(c float32) Float { return a.Mul(F(c)) }

// Plus returns a + c.
func (a Float) Plus(c float32) Float { return a.Add(F(c)) }

// Squared returns a·a.
func (a Float) Squared() Float { return a.Mul(a) }

// Clamp limits a to low..high; NaN gives low.
func (a Float) Clamp(low, high float32) Float { return a.Max(F(low)).Min(F(high)) }

// Mix returns a + (b-a)·t.
func (a Float) Mix(b, t Float) Float { return a.Add(b.Sub(a).Mul(t)) }

// Round gives the nearest integer, ties to even. Processors disagree on values that do not fit,
// so a must have been clamped.
func (a Float) Round() Int { return intOp(opRound, a.node) }

// Add returns a + b.
func (a Int) Add(b Int) Int { return intOp(opAddInt, a.node, b.node) }

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return intOp(opSubInt, a.node, b.node) }

// Mul returns the low 32 bits of a·b.
func (a Int) Mul(b Int) Int { return intOp(opMulInt, a.node, b.node) }

// Min returns the lesser of a and b.
func (a Int) Min(b Int) Int { return intOp(opMinInt, a.node, b.node) }

// Max returns the greater of a and b.
func (a Int) Max(b Int) Int { return intOp(opMaxInt, a.node, b.node) }

// And returns a & b.
func (a Int) And(b Int) Int { return intOp(opAnd, a.node, b.node) }

// Or returns a | b.
func (a Int) Or(b Int) Int { return intOp(opOr, a.node, b.node) }

// Xor returns a ^ b.
func (a Int) Xor(b Int) Int { return intOp(opXor, a.node, b.node) }

// Plus returns a + c.
func (a Int) Plus(c int32) Int { return a.Add(I(c)) }

// Left shifts a up.
func (a Int) Left(bits int) Int { return a.shifted(opLeft, bits) }

// Right shifts a down, keeping its sign.
func (a Int) Right(bits int) Int { return a.shifted(opRight, bits) }

// RightUnsigned shifts a down, filling with zeros.
func (a Int) RightUnsigned(bits int) Int { return a.shifted(opRightUnsigned, bits) }

func (a Int) shifted(op opcode, bits int) Int {
	return Int{newNode(node{op: op, args: []*node{a.node}, number: bits})}
}

// Float converts a's value.
func (a Int) Float() Float { return floatOp(opToFloat, a.node) }

// AsFloat reads a's bits as a float.
func (a Int) AsFloat() Float { return floatOp(opFromBits, a.node) }

// MixPairs blends two 15-bit values held in each lane's halves: a + round((b-a)·t / 32768).
// Both halves of t hold the same weight, from 0 to 32767.
func (a Int) MixPairs(b, t Int) Int {
	step := intOp(opScalePairs, intOp(opSubPairs, b.node, a.node).node, t.node)
	return intOp(opAddPairs, a.node, step.node)
}

type predicate int

const (
	lessFloat predicate = iota
	lessInt
	equalInt
	unequalInt
)

// Condition is a comparison in each lane.
type Condition struct {
	test predicate
	a, b *node
}

// Less is a < b, which is false for NaN.
func (a Float) Less(b Float) Condition { return Condition{lessFloat, a.node, b.node} }

// Less is a < b.
func (a Int) Less(b Int) Condition { return Condition{lessInt, a.node, b.node} }

// Equal is a == b.
func (a Int) Equal(b Int) Condition { return Condition{equalInt, a.node, b.node} }

// Unequal is a != b.
func (a Int) Unequal(b Int) Condition { return Condition{unequalInt, a.node, b.node} }

// Negative is a < 0.
func (a Int) Negative() Condition { return a.Less(I(0)) }

func (c Condition) node(op opcode, more ...*node) *node {
	return newNode(node{op: op, test: c.test, args: append([]*node{c.a, c.b}, more...)})
}

// Float picks yes where c holds and no elsewhere.
func (c Condition) Float(yes, no Float) Float {
	n := c.node(opSelect, yes.node, no.node)
	n.isFloat = true
	return Float{n}
}

// Int picks yes where c holds and no elsewhere.
func (c Condition) Int(yes, no Int) Int { return Int{c.node(opSelect, yes.node, no.node)} }

// Mask is -1 where c holds and 0 elsewhere.
func (c Condition) Mask() Int { return Int{c.node(opMask)} }
