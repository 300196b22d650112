package lanes

import "slices"

// isInvariant says that n has the same value in every round.
func (n *node) isInvariant() bool {
	if n.op.isRefetched() {
		return true
	}
	_, isArithmetic := arithmetics[n.op]
	return isArithmetic && !slices.ContainsFunc(n.args, func(arg *node) bool { return !arg.invariant })
}

// hoist splits steps into those before the loop and those within it. The former end by saving
// each value that the loop reads, since an operand in memory takes no instruction of its own.
func hoist(steps []*node) (before, within []*node) {
	saved := map[*node]bool{}
	save := func(n *node) {
		if !saved[n] {
			saved[n], before = true, append(before, &node{op: opSave, args: []*node{n}})
		}
	}
	for _, n := range steps {
		if n.invariant {
			before = append(before, n)
			continue
		}
		within = append(within, n)
		for _, arg := range n.args {
			if arg.invariant && arg.op != opConstant {
				save(arg)
			}
		}
	}
	return before, within
}

// isFoldable says that the first of steps is a load whose only user can read the column itself,
// because nothing is written in between.
func isFoldable(steps []*node, uses int) bool {
	if steps[0].op != opLoad || uses != 1 {
		return false
	}
	for _, n := range steps[1:] {
		if slices.Contains(n.args, steps[0]) {
			return true
		}
		if n.op.isEffect() {
			break
		}
	}
	return false
}
