package schedule

import (
	"slices"

	"softrender/internal/kernel/gen/graph"
)

// Stagger makes each way of an interleaved loop run a fifth of its steps behind the way before it.
func Stagger(woven []*graph.Node, ways int) []*graph.Node {
	lag, due := len(woven)/ways/5, map[*graph.Node]int{}
	for i, n := range woven {
		if n.Op == graph.If || n.Op == graph.Keep {
			panic("ways that branch or keep must stay in step")
		}
		due[n] = i/ways + n.Way*lag
	}
	slices.SortStableFunc(woven, func(a, b *graph.Node) int { return due[a] - due[b] })
	return woven
}
