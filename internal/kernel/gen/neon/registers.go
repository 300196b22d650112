package neon

import (
	"maps"
	"math"
	"slices"

	"softrender/internal/kernel/gen/graph"
)

// scratch holds nothing from one step to the next.
const scratch vector = 0

// registers places values in vector registers. When those run out it evicts the value whose next use is furthest
// off (Belady's rule) to a slot on the stack.
type registers struct {
	code    *code
	refetch func(n *graph.Node, into vector)
	uses    map[*graph.Node][]int // the steps that still need each value
	// Registers below lowest are scratch, and those from pinned on hold an invariant throughout the loop.
	lowest, pinned vector
	placement
	// The frame has room for slots vectors, of which the first are reserved for other uses.
	slots, reserved int
}

// placement is where the values are at one point in the code.
type placement struct {
	holds [vectorRegisters]*graph.Node
	homes map[*graph.Node]int // the slots of values that have a copy on the stack
}

func (r *registers) find(n *graph.Node) (v vector, found bool) {
	number := slices.Index(r.holds[:], n)
	return vector(number), number >= 0
}

// save makes sure that a value in a register has a copy on the stack.
func (r *registers) save(v vector) {
	n := r.holds[v]
	if _, saved := r.homes[n]; saved {
		return
	}
	taken := make([]bool, max(r.slots, r.reserved)+1)
	for _, number := range r.homes {
		taken[number] = true
	}
	r.homes[n] = r.reserved + slices.Index(taken[r.reserved:], false)
	r.slots = max(r.slots, r.homes[n]+1)
	r.code.transfer(storeVector, v, slot(r.homes[n]))
}

func (r *registers) fetch(n *graph.Node, into vector) {
	if number, saved := r.homes[n]; saved {
		r.code.transfer(loadVector, into, slot(number))
	} else {
		r.refetch(n, into)
	}
	r.holds[into] = n
}

// claim gives n a register other than those to keep.
func (r *registers) claim(n *graph.Node, keep ...vector) vector {
	best, furthest := scratch, -1
	for v := r.lowest; v < r.pinned; v++ {
		next := math.MaxInt
		if held := r.holds[v]; held != nil {
			next = r.uses[held][0]
		}
		if next > furthest && !slices.Contains(keep, v) {
			best, furthest = v, next
		}
	}
	if held := r.holds[best]; held != nil && !held.Op.IsRefetched() {
		r.save(best)
	}
	r.holds[best] = n
	return best
}

// take brings values into registers and counts one use of each. A value that has no more uses gives up its
// register, whose contents stay valid until something else is written.
func (r *registers) take(values ...*graph.Node) []vector {
	var keep, loaded []vector
	for _, n := range values {
		if v, found := r.find(n); found {
			keep = append(keep, v)
		}
	}
	for _, n := range values {
		v, found := r.find(n)
		if !found {
			v = r.claim(n, keep...)
			r.fetch(n, v)
		}
		keep, loaded = append(keep, v), append(loaded, v)
	}
	for i, n := range values {
		if r.uses[n] = r.uses[n][1:]; len(r.uses[n]) == 0 && loaded[i] < r.pinned {
			r.holds[loaded[i]] = nil
			if !n.Invariant {
				delete(r.homes, n)
			}
		}
	}
	return loaded
}

// pin empties the registers, as they are at the start of each round, and gives the last ones to invariants.
func (r *registers) pin(invariants []*graph.Node) {
	clear(r.holds[:])
	for _, n := range invariants {
		r.pinned--
		r.fetch(n, r.pinned)
	}
}

func (r *registers) snapshot() placement { return placement{r.holds, maps.Clone(r.homes)} }

// restore ends a body that may be skipped, by putting each value that is still needed back where it was before.
func (r *registers) restore(before placement) {
	isDead := func(n *graph.Node) bool { return len(r.uses[n]) == 0 }
	for v := r.lowest; v < r.pinned; v++ {
		if n := before.holds[v]; n == nil || isDead(n) {
			before.holds[v] = nil
		} else if r.holds[v] != n {
			// Only eviction moves a value, so it is on the stack or can be fetched again.
			r.fetch(n, v)
		}
	}
	maps.DeleteFunc(before.homes, func(n *graph.Node, _ int) bool { return isDead(n) && !n.Invariant })
	r.placement = before
}
