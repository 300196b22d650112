package x86

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// The truth tables of VPTERNLOGD's three operands. Any function of them, applied to these, gives its own table.
const firstBits, secondBits, thirdBits = 0xf0, 0xcc, 0xaa

var logic = map[graph.Op]func(a, b int) int{
	graph.And: func(a, b int) int { return a & b },
	graph.Or:  func(a, b int) int { return a | b },
	graph.Xor: func(a, b int) int { return a ^ b },
}

// fuseBitwise joins each bitwise operation with one that feeds it and nothing else.
func fuseBitwise(steps []*graph.Node) []*graph.Node {
	uses, absorbed := schedule.Uses(steps), map[*graph.Node]bool{}
	for _, n := range steps {
		for side, inner := range n.Args {
			if logic[n.Op] == nil || logic[inner.Op] == nil || inner.Invariant || len(uses[inner]) > 1 {
				continue
			}
			n.Number = logic[n.Op](logic[inner.Op](firstBits, secondBits), thirdBits)
			n.Op, n.Args = bitwise, []*graph.Node{inner.Args[0], inner.Args[1], n.Args[1-side]}
			absorbed[inner] = true
			break
		}
	}
	return slices.DeleteFunc(steps, func(n *graph.Node) bool { return absorbed[n] })
}

// bitwise overwrites its first operand, so that is copied unless this is its last use.
func (a *assembler) bitwise(n *graph.Node) {
	args := a.load(n.Args)
	a.release(n.Args[:1])
	out := args[0]
	if first := out.(reg.Physical).PhysicalIndex(); a.holds[first] == nil {
		a.holds[first] = n
	} else {
		out = a.claim(n, n.Args)
		a.VMOVAPS(args[0], out)
	}
	a.VPTERNLOGD(operand.U8(n.Number), args[2], args[1], out)
	a.release(n.Args[1:])
}
