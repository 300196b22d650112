package lanes

import "softrender/internal/kernel"

// Interleave makes each round work on as many registers of lanes as kernel.Spare allows, step by step in turn.
// That saves a tenth where the processor waits on one long chain of roots and products, and costs
// up to half where registers run short, as they do in a kernel that gathers.
func (k *Kernel) Interleave() { k.ways = kernel.Spare / k.target.Width }

func interleave(steps []*node, ways int) (woven []*node) {
	copies := make([]map[*node]*node, ways)
	for way := range copies {
		copies[way] = map[*node]*node{}
	}
	for _, n := range steps {
		if n.op == opRank && ways > 1 {
			panic("a rank needs the count of the lanes before it, so it cannot be interleaved")
		}
		for way, made := range copies {
			twin := *n
			twin.way, twin.args = way, nil
			for _, arg := range n.args {
				if !arg.invariant {
					arg = made[arg]
				}
				twin.args = append(twin.args, arg)
			}
			made[n] = &twin
			if (n.op == opIf || n.op == opEndIf) && way > 0 {
				// One branch serves them all, and tests each one's condition.
				branch := woven[len(woven)-1]
				branch.args = append(branch.args, twin.args...)
			} else {
				woven = append(woven, &twin)
			}
		}
	}
	return woven
}
