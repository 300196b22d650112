// Package schedule decides when each node of a kernel's graph runs: whether at all, before the loop or within it,
// and for how many registers of lanes in a round.
package schedule

import (
	"slices"

	"softrender/internal/kernel/gen/graph"
)

// Order returns the nodes that the effects need, in the order they were made. Refetched values take no step.
func Order(effects []*graph.Node) []*graph.Node {
	seen := map[*graph.Node]bool{}
	var order []*graph.Node
	var visit func(*graph.Node)
	visit = func(n *graph.Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if !n.Op.IsRefetched() {
			order = append(order, n)
		}
		for _, arg := range n.Args {
			visit(arg)
		}
	}
	for _, effect := range effects {
		visit(effect)
	}
	slices.SortFunc(order, func(a, b *graph.Node) int { return a.Serial - b.Serial })
	return order
}

// Lower is Order for a graph that a back end has put in its own terms. It passes replace a copy of each node in
// turn, whose arguments have been replaced already. An effect may be replaced by nil, which drops it.
func Lower(effects []*graph.Node, replace func(graph.Node) *graph.Node) []*graph.Node {
	replacements := map[*graph.Node]*graph.Node{}
	var lowered []*graph.Node
	for _, n := range Order(effects) {
		twin := *n
		twin.Args = nil
		for _, arg := range n.Args {
			if arg.Op.IsRefetched() && replacements[arg] == nil {
				replacements[arg] = replace(*arg)
			}
			twin.Args = append(twin.Args, replacements[arg])
		}
		replacements[n] = replace(twin)
		if n.Op.IsEffect() && replacements[n] != nil {
			lowered = append(lowered, replacements[n])
		}
	}
	return Order(lowered)
}

// Uses lists, for each value, the steps that read it.
func Uses(steps []*graph.Node) map[*graph.Node][]int {
	uses := map[*graph.Node][]int{}
	for step, n := range steps {
		for _, arg := range n.Args {
			uses[arg] = append(uses[arg], step)
		}
	}
	return uses
}

// Pressure is the most values that steps have made and still need at any one time.
func Pressure(steps []*graph.Node) (most int) {
	uses := Uses(steps)
	ending := make([]int, len(steps))
	live := 0
	for step, n := range steps {
		live -= ending[step]
		if readers := uses[n]; len(readers) > 0 {
			live++
			ending[readers[len(readers)-1]]++
		}
		most = max(most, live)
	}
	return most
}
