package x86

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// Vector returns the target's vector register with the given number.
func (t Target) Vector(number int) reg.Register {
	if t == AVX512 {
		return reg.Vector.Lookup(reg.Index(number), reg.S512)
	}
	return reg.Vector.Lookup(reg.Index(number), reg.S256)
}

// low128 returns the low 128 bits of a vector register.
func low128(r reg.Register) reg.Register {
	return reg.Vector.Lookup(r.(reg.Physical).PhysicalIndex(), reg.S128)
}

// scratchRegisters are the first ones, and hold nothing from one node to the next.
const scratchRegisters = 2

// registers places values in vector registers. avo cannot spill, and the long kernels need more
// than there are, so this evicts the value whose next use is furthest off (Belady's rule).
type registers struct {
	file    *File
	target  Target
	holds   []*graph.Node               // by register number
	uses    map[*graph.Node][]int       // the steps that still need each value
	homes   map[*graph.Node]operand.Mem // values that have a copy in memory
	slots   int
	stack   reg.Register // aligned start of the slots
	refetch func(n *graph.Node, into reg.Register)
}

func newRegisters(file *File, target Target, steps []*graph.Node, refetch func(*graph.Node, reg.Register)) *registers {
	return &registers{
		file: file, target: target, holds: make([]*graph.Node, 2*target.Width), refetch: refetch,
		uses: schedule.Uses(steps), homes: map[*graph.Node]operand.Mem{}, stack: file.alignedStack(),
	}
}

// alignedStack returns a pointer to the frame's first cache line, for which the frame needs 64 bytes to spare.
func (f *File) alignedStack() reg.Register {
	stack := f.GP64()
	f.LEAQ(operand.Mem{Base: reg.RSP, Disp: 63}, stack)
	f.ANDQ(operand.I8(-64), stack)
	return stack
}

// frameSize is the stack space that the slots took, with room for their alignment.
func (r *registers) frameSize() int { return r.slots*4*r.target.Width + 64 }

// inMemory makes sure that n has a copy in memory, and returns where.
func (r *registers) inMemory(n *graph.Node) operand.Mem {
	if _, saved := r.homes[n]; !saved {
		r.file.VMOVAPS(r.target.Vector(slices.Index(r.holds, n)), r.newHome(n))
	}
	return r.homes[n]
}

// inMemoryByLane is inMemory for a value whose lanes are read one by one. Intel's processors
// stall on a word from the upper half of a recent 64-byte store, so each half is stored by itself.
func (r *registers) inMemoryByLane(n *graph.Node) operand.Mem {
	if _, saved := r.homes[n]; !saved && r.target == AVX512 {
		number, home := slices.Index(r.holds, n), r.newHome(n)
		r.file.VMOVAPS(AVX2.Vector(number), home)
		r.file.VEXTRACTF64X4(operand.U8(1), AVX512.Vector(number), home.Offset(32))
	}
	return r.inMemory(n)
}

func (r *registers) newHome(n *graph.Node) operand.Mem {
	r.homes[n] = operand.Mem{Base: r.stack, Disp: r.slots * 4 * r.target.Width}
	r.slots++
	return r.homes[n]
}

func (r *registers) evict(number int) {
	if n := r.holds[number]; n != nil && !n.Op.IsRefetched() {
		r.inMemory(n)
	}
	r.holds[number] = nil
}

// evictAll leaves the same state on both sides of a branch.
func (r *registers) evictAll() {
	for number := range r.holds {
		r.evict(number)
	}
}

// claim gives n a register that holds none of keep.
func (r *registers) claim(n *graph.Node, keep []*graph.Node) reg.Register {
	best, furthest := 0, -1
	for number := scratchRegisters; number < len(r.holds); number++ {
		held, next := r.holds[number], math.MaxInt
		if held != nil {
			next = r.uses[held][0]
		}
		if next > furthest && !slices.Contains(keep, held) {
			best, furthest = number, next
		}
	}
	r.evict(best)
	r.holds[best] = n
	return r.target.Vector(best)
}

// load brings values into registers.
func (r *registers) load(values []*graph.Node) []reg.Register {
	loaded := make([]reg.Register, len(values))
	for i, n := range values {
		if number := slices.Index(r.holds, n); number >= 0 {
			loaded[i] = r.target.Vector(number)
			continue
		}
		loaded[i] = r.claim(n, values)
		if n.Op.IsRefetched() {
			r.refetch(n, loaded[i])
		} else {
			r.file.VMOVUPS(r.homes[n], loaded[i])
		}
	}
	return loaded
}

// release counts one use of each value, and frees the registers of those that have no more.
// Their contents stay valid until something else is written.
func (r *registers) release(values []*graph.Node) {
	for _, n := range values {
		r.uses[n] = r.uses[n][1:]
		if number := slices.Index(r.holds, n); number >= 0 && len(r.uses[n]) == 0 {
			r.holds[number] = nil
		}
	}
}
