package neon

import (
	"slices"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// fusions are the integer operations that one instruction does together with the operation on their second argument.
var fusions = map[[2]graph.Op]graph.Op{
	{graph.AddInt, graph.MulInt}: addProduct,
	{graph.SubInt, graph.MulInt}: subProduct,
	{graph.AddInt, graph.Right}:  addRight,
}

// fuse applies fusions where nothing else needs the inner result, or the value that the instruction overwrites.
func fuse(steps []*graph.Node) []*graph.Node {
	uses, absorbed := schedule.Uses(steps), map[*graph.Node]bool{}
	for step, n := range steps {
		for i, inner := range n.Args {
			fused, found := fusions[[2]graph.Op{n.Op, inner.Op}]
			if !found || i == 0 && !n.Op.Commutes() || inner.Invariant || len(uses[inner]) > 1 ||
				inner.Op.IsShift() && inner.Number == 0 {
				continue
			}
			if total := n.Args[1-i]; !total.Invariant && slices.Max(uses[total]) == step {
				n.Op, n.Args, n.Number = fused, append([]*graph.Node{total}, inner.Args...), inner.Number
				absorbed[inner] = true
				break
			}
		}
	}
	return slices.DeleteFunc(steps, func(n *graph.Node) bool { return absorbed[n] })
}

func (a *assembler) accumulate(n *graph.Node) {
	args := a.take(n.Args...)
	out := args[0]
	if a.holds[out] != nil {
		// Another fusion has moved a use of the total to a later step.
		out = a.claim(n, args...)
		a.move(out, args[0])
	}
	a.holds[out] = n
	if n.Op == addRight {
		a.shift(n.Op, out, args[1], n.Number)
	} else {
		a.binary(forms[n.Op], out, args[1], args[2])
	}
}
