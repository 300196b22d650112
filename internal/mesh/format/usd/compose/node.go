package compose

import (
	"cmp"
	"slices"
	"strings"
)

// arc is the way in which a node joins its parent. The stronger ones come first.
type arc uint8

const (
	rootArc arc = iota
	inheritArc
	variantArc
	referenceArc
	payloadArc
	specializeArc
)

func (a arc) isClass() bool { return a == inheritArc || a == specializeArc }

// node is one source of opinions about a prim: a path in a stack of layers.
type node struct {
	link
	stack *stack
	// path leaves out variants, and is "" for the root prim.
	path     string
	specs    []spec
	parent   *node
	children []*node

	// expanded is set once the node's arcs are followed. undecided then lists its variant sets that have no node yet.
	expanded  bool
	undecided []string
}

// link describes the arc from a node's parent to the node.
type link struct {
	arc arc
	// age counts the levels between the prim and its ancestor that has the arc.
	age int
	// Paths at or below from stand for those below to in the parent. Any other path stands for itself if the arc is
	// open, and otherwise for nothing.
	from, to string
	open     bool
	// set and choice name a variant.
	set, choice string
}

// stepsPerNode is the work of making a node, as against that of one look into a spec.
const stepsPerNode = 16

func rootNode(layers *stack) *node { return &node{stack: layers, specs: layers.roots, expanded: true} }

// descend returns the tree that a child prim starts from, without the branches that say nothing about it.
func (s *Stage) descend(n *node, name string) *node {
	if !s.Spend(stepsPerNode + len(n.specs) + len(n.path)/16) {
		return &node{stack: n.stack}
	}
	below := &node{link: n.link, stack: n.stack, path: n.path + "/" + name}
	below.age++
	for _, parent := range n.specs {
		if child := parent.Child(name); child != nil {
			below.specs = append(below.specs, spec{child, parent.sheet})
		}
	}
	for _, child := range n.children {
		if branch := s.descend(child, name); !branch.isEmpty() {
			branch.parent, below.children = below, append(below.children, branch)
		}
	}
	return below
}

func (n *node) isEmpty() bool { return len(n.specs) == 0 && len(n.children) == 0 }

// adopt adds a child in order of strength: by the kind of arc, then the prim's own before an ancestor's,
// then as listed.
func (n *node) adopt(child *node) {
	at := len(n.children)
	for at > 0 && cmp.Or(cmp.Compare(n.children[at-1].arc, child.arc), n.children[at-1].age-child.age) > 0 {
		at--
	}
	child.parent, n.children = n, slices.Insert(n.children, at, child)
}

// byStrength lists a tree's nodes, strongest first. That is depth first, except that what is specialized is weaker
// than everything else, wherever in the tree it hangs.
func (s *Stage) byStrength(root *node) []*node {
	type branch struct {
		*node
		depth int
	}
	var nodes []*node
	pending := []branch{{root, 0}}
	var visit func(n *node, depth int)
	visit = func(n *node, depth int) {
		nodes = append(nodes, n)
		for _, child := range n.children {
			if child.arc == specializeArc {
				pending = append(pending, branch{child, depth + 1})
			} else {
				visit(child, depth+1)
			}
		}
	}
	for len(pending) > 0 && s.Spend(len(pending)) {
		slices.SortStableFunc(pending, func(a, b branch) int { return a.depth - b.depth })
		next := pending[0]
		pending = pending[1:]
		visit(next.node, next.depth)
	}
	s.Spend(len(nodes))
	return nodes
}

// Within reports whether a path is that of a prim, or of anything below it or on it.
func Within(path, prim string) bool {
	rest, found := strings.CutPrefix(path, prim)
	return found && (rest == "" || rest[0] == '/' || rest[0] == '.')
}

// up translates a path across the arc, and reports whether it stands for anything there.
func (l *link) up(path string) (string, bool) {
	if l.from != l.to && Within(path, l.from) {
		return l.to + path[len(l.from):], true
	}
	return path, l.open || Within(path, l.from)
}

// absolute resolves a path that is written on the node's prim, and drops the variants in it.
func (n *node) absolute(path string) string {
	if strings.Contains(path, "{") {
		path = withoutVariants(path)
	}
	if path == "" || path[0] == '/' {
		return strings.TrimSuffix(path, "/")
	}
	base := n.path
	for strings.HasPrefix(path, "..") {
		base, _ = SplitPath(base)
		path = strings.TrimPrefix(path[2:], "/")
	}
	switch path = strings.TrimPrefix(path, "./"); {
	case path == "" || path == ".":
		return base
	case path[0] == '.':
		return base + path
	}
	return base + "/" + path
}

// withoutVariants turns "/Car{paint=red}Door" into "/Car/Door".
func withoutVariants(path string) string {
	parts := strings.Split(path, "{")
	for i := 1; i < len(parts); i++ {
		_, parts[i], _ = strings.Cut(parts[i], "}")
		if parts[i] != "" && parts[i][0] != '/' && parts[i][0] != '.' {
			parts[i] = "/" + parts[i]
		}
	}
	return strings.Join(parts, "")
}

// SplitPath returns the path of a prim's parent, and the prim's name.
func SplitPath(path string) (parent, name string) {
	slash := strings.LastIndexByte(path, '/')
	return path[:max(slash, 0)], path[slash+1:]
}
