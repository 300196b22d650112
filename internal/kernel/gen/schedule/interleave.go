package schedule

import "softrender/internal/kernel/gen/graph"

// Interleave repeats each step for several registers of lanes, which are called ways.
func Interleave(steps []*graph.Node, ways int) (woven []*graph.Node) {
	copies := make([]map[*graph.Node]*graph.Node, ways)
	for way := range copies {
		copies[way] = map[*graph.Node]*graph.Node{}
	}
	for _, n := range steps {
		if n.Op == graph.Rank && ways > 1 {
			panic("a rank needs the count of the lanes before it, so it cannot be interleaved")
		}
		for way, made := range copies {
			twin := *n
			twin.Way, twin.Args = way, nil
			for _, arg := range n.Args {
				if !arg.Invariant {
					arg = made[arg]
				}
				twin.Args = append(twin.Args, arg)
			}
			made[n] = &twin
			if (n.Op == graph.If || n.Op == graph.EndIf) && way > 0 {
				// One branch serves them all, and tests each one's condition.
				branch := woven[len(woven)-1]
				branch.Args = append(branch.Args, twin.Args...)
			} else {
				woven = append(woven, &twin)
			}
		}
	}
	return woven
}
