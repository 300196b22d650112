package compose

import "slices"

// addVariant adds the node of the strongest variant set that has a selection, and reports whether there was one.
func (s *Stage) addVariant(nodes []*node, pinned []link) bool {
	for _, n := range nodes {
		for i, set := range n.undecided {
			choice, selected := s.selection(n, set, nodes, pinned)
			if !selected {
				continue
			}
			n.undecided = slices.Delete(n.undecided, i, i+1)
			variant := &node{
				link:  link{arc: variantArc, from: n.path, to: n.path, open: true, set: set, choice: choice},
				stack: n.stack, path: n.path,
			}
			for _, owner := range n.specs {
				if contents := owner.Variant(set, choice); contents != nil {
					variant.specs = append(variant.specs, spec{contents, owner.sheet})
				}
			}
			n.adopt(variant)
			return s.Spend(stepsPerNode)
		}
	}
	return false
}

// selection returns the strongest choice for one of a node's variant sets. Once made for a prim, it holds for all
// the sets of that name.
func (s *Stage) selection(owner *node, set string, nodes []*node, pinned []link) (choice string, selected bool) {
	if !s.Spend(len(nodes) + len(pinned)) {
		return "", false
	}
	for _, pin := range pinned {
		if pin.set == set && pin.from == owner.path {
			return pin.choice, true
		}
	}
	for _, n := range nodes {
		if n.arc == variantArc && n.age == 0 && n.set == set {
			return n.choice, true
		}
	}
	for _, n := range nodes {
		for _, from := range n.specs {
			choices, _ := from.Fields["variantSelection"].(map[string]string)
			if choice, selected = choices[set]; selected {
				return choice, true
			}
		}
	}
	return "", false
}
