package schedule

import "softrender/internal/kernel/gen/graph"

// Hoist splits steps into those before the loop and those within it. The former end by saving
// each value that the loop reads, since an operand in memory takes no instruction of its own.
func Hoist(steps []*graph.Node) (before, within []*graph.Node) {
	saved := map[*graph.Node]bool{}
	save := func(n *graph.Node) {
		if !saved[n] {
			saved[n], before = true, append(before, &graph.Node{Op: graph.Save, Args: []*graph.Node{n}})
		}
	}
	for _, n := range steps {
		if n.Invariant {
			before = append(before, n)
			continue
		}
		within = append(within, n)
		for _, arg := range n.Args {
			if arg.Invariant && arg.Op != graph.Constant {
				save(arg)
			}
		}
	}
	return before, within
}
