// Package graph is what a kernel's description comes to: its operations, and the values that flow between them.
// Package lanes builds a graph that suits any processor, package schedule orders it, and a back end emits it.
package graph

import (
	"reflect"
	"slices"
	"sync/atomic"
)

// Kernel is the body of a loop over lanes 0..n-1.
type Kernel struct {
	// Capacity is the most lanes that a call handles; zero means any number.
	Capacity int
	// Params are the names of the pointers that come before n. Signature is the parameter list as Go source.
	Params    []string
	Signature string
	Effects   []*Node
	// Counters are the counts of the Keep effects.
	Counters []Place
	// Interleaved says that the kernel waits on one long chain, and gains from several registers of lanes at once.
	Interleaved bool
	// WideWays, if positive, is how many it takes at once with AVX-512, whose 32 registers have room for more.
	WideWays int
}

// Place is a field of a parameter.
type Place struct {
	Param  int
	Offset int
	Path   string // as Go source
	Type   reflect.Type
}

// Node is one operation. Nodes run in the order they were made, unless nothing needs them.
type Node struct {
	Op      Op
	Args    []*Node
	IsFloat bool
	Serial  int
	// Invariant values are worked out once, before the loop.
	Invariant bool
	// Way says which of a round's registers of lanes this is for.
	Way int

	Number int       // a constant's bits, a shift, an offset or a word's position
	Test   Predicate // how Args[0] and Args[1] are compared
	Places []Place   // the memory that is read or written
}

// nodesMade is shared by the kernels being described at once. Only the order within each matters.
var nodesMade atomic.Int64

// New returns a copy of n that runs after every node made so far.
func New(n Node) *Node {
	varies := slices.ContainsFunc(n.Args, func(arg *Node) bool { return !arg.Invariant })
	n.Serial = int(nodesMade.Add(1))
	n.Invariant = n.Op.IsRefetched() || n.Op.IsArithmetic() && !varies
	return &n
}

// Apply is New for an operation that needs only arguments.
func Apply(op Op, args ...*Node) *Node { return New(Node{Op: op, Args: args}) }

// Transpose turns four registers of records into four of fields, or back, within each 128 bits.
func Transpose(r []*Node) []*Node {
	low01, low23 := Apply(ZipLow, r[0], r[1]), Apply(ZipLow, r[2], r[3])
	high01, high23 := Apply(ZipHigh, r[0], r[1]), Apply(ZipHigh, r[2], r[3])
	return []*Node{
		Apply(ZipLowPairs, low01, low23), Apply(ZipHighPairs, low01, low23),
		Apply(ZipLowPairs, high01, high23), Apply(ZipHighPairs, high01, high23),
	}
}
