// Package lanes is a small language for code that does the same to every element of an array.
// A kernel is described once, and emitted as portable Go and as AVX2, AVX-512 and NEON assembly.
//
// It offers only exactly rounded operations and never reorders or fuses them, so all the
// versions give the same bits.
package lanes

import (
	"math"

	"softrender/internal/kernel/gen/graph"
)

// Float is a float32 in each lane.
type Float struct{ node *graph.Node }

// Int is an int32 in each lane. Arithmetic wraps round.
type Int struct{ node *graph.Node }

func floatOp(op graph.Op, args ...*graph.Node) Float {
	return Float{graph.New(graph.Node{Op: op, Args: args, IsFloat: true})}
}

func intOp(op graph.Op, args ...*graph.Node) Int {
	return Int{graph.New(graph.Node{Op: op, Args: args})}
}

// F is a float constant.
func F(value float32) Float {
	return Float{graph.New(graph.Node{Op: graph.Constant, IsFloat: true, Number: int(math.Float32bits(value))})}
}

// I is an integer constant.
func I(value int32) Int {
	return Int{graph.New(graph.Node{Op: graph.Constant, Number: int(uint32(value))})}
}

// Add returns a + b.
func (a Float) Add(b Float) Float { return floatOp(graph.Add, a.node, b.node) }

// Sub returns a - b.
func (a Float) Sub(b Float) Float { return floatOp(graph.Sub, a.node, b.node) }

// Mul returns a·b.
func (a Float) Mul(b Float) Float { return floatOp(graph.Mul, a.node, b.node) }

// Div returns a / b.
func (a Float) Div(b Float) Float { return floatOp(graph.Div, a.node, b.node) }

// Min returns a if a < b, else b; so a NaN in a gives b.
func (a Float) Min(b Float) Float { return floatOp(graph.Min, a.node, b.node) }

// Max returns a if a > b, else b; so a NaN in a gives b.
func (a Float) Max(b Float) Float { return floatOp(graph.Max, a.node, b.node) }

// Sqrt returns the square root of a.
func (a Float) Sqrt() Float { return floatOp(graph.Sqrt, a.node) }

// Floor rounds a down.
func (a Float) Floor() Float { return floatOp(graph.Floor, a.node) }

// Bits returns a's representation. A NaN's differs between processors, so clamp first.
func (a Float) Bits() Int { return intOp(graph.Bits, a.node) }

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
func (a Float) Round() Int { return intOp(graph.Round, a.node) }

// Add returns a + b.
func (a Int) Add(b Int) Int { return intOp(graph.AddInt, a.node, b.node) }

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return intOp(graph.SubInt, a.node, b.node) }

// Mul returns the low 32 bits of a·b.
func (a Int) Mul(b Int) Int { return intOp(graph.MulInt, a.node, b.node) }

// Min returns the lesser of a and b.
func (a Int) Min(b Int) Int { return intOp(graph.MinInt, a.node, b.node) }

// Max returns the greater of a and b.
func (a Int) Max(b Int) Int { return intOp(graph.MaxInt, a.node, b.node) }

// And returns a & b.
func (a Int) And(b Int) Int { return intOp(graph.And, a.node, b.node) }

// Or returns a | b.
func (a Int) Or(b Int) Int { return intOp(graph.Or, a.node, b.node) }

// Xor returns a ^ b.
func (a Int) Xor(b Int) Int { return intOp(graph.Xor, a.node, b.node) }

// Plus returns a + c.
func (a Int) Plus(c int32) Int { return a.Add(I(c)) }

// Left shifts a up.
func (a Int) Left(bits int) Int { return a.shifted(graph.Left, bits) }

// Right shifts a down, keeping its sign.
func (a Int) Right(bits int) Int { return a.shifted(graph.Right, bits) }

// RightUnsigned shifts a down, filling with zeros.
func (a Int) RightUnsigned(bits int) Int { return a.shifted(graph.RightUnsigned, bits) }

func (a Int) shifted(op graph.Op, bits int) Int {
	return Int{graph.New(graph.Node{Op: op, Args: []*graph.Node{a.node}, Number: bits})}
}

// Float converts a's value.
func (a Int) Float() Float { return floatOp(graph.ToFloat, a.node) }

// AsFloat reads a's bits as a float.
func (a Int) AsFloat() Float { return floatOp(graph.FromBits, a.node) }

// MixPairs blends two 15-bit values held in each lane's halves: a + round((b-a)·t / 32768).
// Both halves of t hold the same weight, from 0 to 32767.
func (a Int) MixPairs(b, t Int) Int {
	step := intOp(graph.ScalePairs, intOp(graph.SubPairs, b.node, a.node).node, t.node)
	return intOp(graph.AddPairs, a.node, step.node)
}

// Condition is a comparison in each lane.
type Condition struct {
	test graph.Predicate
	a, b *graph.Node
}

// Less is a < b, which is false for NaN.
func (a Float) Less(b Float) Condition { return Condition{graph.LessFloat, a.node, b.node} }

// Less is a < b.
func (a Int) Less(b Int) Condition { return Condition{graph.LessInt, a.node, b.node} }

// Equal is a == b.
func (a Int) Equal(b Int) Condition { return Condition{graph.EqualInt, a.node, b.node} }

// Unequal is a != b.
func (a Int) Unequal(b Int) Condition { return Condition{graph.UnequalInt, a.node, b.node} }

// Negative is a < 0.
func (a Int) Negative() Condition { return a.Less(I(0)) }

func (c Condition) node(op graph.Op, more ...*graph.Node) *graph.Node {
	return graph.New(graph.Node{Op: op, Test: c.test, Args: append([]*graph.Node{c.a, c.b}, more...)})
}

// Float picks yes where c holds and no elsewhere.
func (c Condition) Float(yes, no Float) Float {
	n := c.node(graph.Select, yes.node, no.node)
	n.IsFloat = true
	return Float{n}
}

// Int picks yes where c holds and no elsewhere.
func (c Condition) Int(yes, no Int) Int { return Int{c.node(graph.Select, yes.node, no.node)} }

// Mask is -1 where c holds and 0 elsewhere.
func (c Condition) Mask() Int { return Int{c.node(graph.Mask)} }
