package compose

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
)

// maxNodes bounds one prim's tree, which doubles with each level of prims that refer to two others.
const maxNodes = 1 << 15

// complete follows all the arcs of a tree that descend has made, and returns its nodes by strength.
// Variants come last and one at a time, because any other arc, and any stronger variant, may bring their selection.
func (s *Stage) complete(root *node, pinned []link) []*node {
	for s.err == nil {
		nodes := s.byStrength(root)
		if len(nodes) > maxNodes {
			s.Fail(s.file.Fault(source.OverLimit("", "%s has more arcs than the limit of %d", root.path, maxNodes)))
		}
		grown := false
		for _, n := range nodes {
			if !n.expanded {
				grown = s.expand(root, n) || grown
			}
		}
		if !grown && !s.addVariant(nodes, pinned) {
			return nodes
		}
	}
	return nil
}

// listed is an item of a list, and the layer that put it there.
type listed struct {
	layer.Item
	sheet *sheet
}

// list applies the edits that specs make to one of their lists, from the weakest to the strongest.
func (s *Stage) list(specs []spec, field string) []listed {
	var items []listed
	for _, from := range slices.Backward(specs) {
		if op, found := from.Fields[field].(*layer.ListOp); found && s.Spend(4*(len(items)+op.Len())) {
			items = layer.Apply(op, items, func(item layer.Item) listed { return listed{item, from.sheet} },
				func(l listed) layer.Item { return l.Item })
		}
	}
	return items
}

// expand adds a child for each of a node's arcs but the variants, and reports whether there were any.
func (s *Stage) expand(root, n *node) (grown bool) {
	n.expanded = true
	for kind, field := range [...]string{
		inheritArc: "inheritPaths", referenceArc: "references", payloadArc: "payload", specializeArc: "specializes",
	} {
		if field == "" {
			continue
		}
		for _, item := range s.list(n.specs, field) {
			if grown = true; arc(kind).isClass() {
				s.addClass(root, n, arc(kind), item)
			} else {
				s.addReference(root, n, arc(kind), item)
			}
		}
	}
	for _, set := range s.list(n.specs, "variantSetNames") {
		n.undecided = append(n.undecided, set.Path)
	}
	return grown
}

func (s *Stage) addReference(root, n *node, kind arc, item listed) {
	layers := n.stack
	if item.Asset != "" {
		top := s.sheetAt(item.sheet, item.Asset)
		if top == nil {
			return
		}
		layers = s.stackOf(top)
	}
	if s.err != nil {
		return
	}
	top, path := layers.roots[0].sheet, n.absolute(item.Path)
	if path == "" {
		path = top.defaultPrim()
	}
	if path == "" {
		first := slices.IndexFunc(top.root.Children, func(p *layer.Prim) bool { return p.Specifier == layer.Def })
		if first < 0 {
			s.loader.Warn(top.file, 0, "it has no prim for %s to refer to; drawn without it", n.path)
			return
		}
		path = "/" + top.root.Children[first].Name
		s.loader.Warn(top.file, 0, "it names no default prim; %s is used", path)
	}
	if s.refusesCycle(n, layers, path, item) {
		return
	}
	target := s.target(root, layers, path)
	if target.isEmpty() {
		s.loader.Warn(item.sheet.file, 0, "%s refers to %s, which is not in %s; drawn without it", n.path, path,
			top.file.Name)
		return
	}
	target.link = link{arc: kind, from: path, to: n.path, open: layers == n.stack}
	n.adopt(target)
}

// refusesCycle fails if an arc from n leads to a prim on the way to n, or to one above or below such a prim.
func (s *Stage) refusesCycle(n *node, layers *stack, path string, item listed) bool {
	depth := 0
	for on := n; on != nil; on, depth = on.parent, depth+1 {
		if on.stack == layers && (Within(path, on.path) || Within(on.path, path)) {
			s.Fail(item.sheet.file.Errorf(0, "%s contains itself through %s: the composition has a cycle", n.path,
				path))
		}
	}
	s.checkDepth(depth)
	return !s.Spend(depth)
}

func (s *Stage) checkDepth(depth int) {
	if limit := s.loader.Limits.Nesting; depth > limit {
		s.Fail(s.file.Fault(source.OverLimit("", "its arcs are nested deeper than the limit of %d", limit)))
	}
}

// addClass adds an inherit or a specialize. Such an arc stays live across references: every stack of layers on the
// way to the root may have its own opinions about the class, so the arc is implied in each of them too.
func (s *Stage) addClass(root, n *node, kind arc, item listed) {
	path := n.absolute(item.Path)
	if path == "" || s.refusesCycle(n, n.stack, path, item) {
		return
	}
	for ; n != nil && s.err == nil; n = n.parent {
		if !Within(path, n.path) && !Within(n.path, path) {
			target := s.target(root, n.stack, path)
			if s.dropRepeats(target, s.byStrength(root)); !target.isEmpty() {
				target.link = link{arc: kind, from: path, to: n.path, open: true}
				n.adopt(target)
			}
		}
		path, _ = n.up(path)
	}
}

// dropRepeats takes from a new branch the specs that the tree already has, which keep their present strength.
func (s *Stage) dropRepeats(branch *node, present []*node) {
	s.Spend(len(present))
	if len(branch.specs) > 0 && slices.ContainsFunc(present, func(n *node) bool {
		return n.stack == branch.stack && len(n.specs) > 0 && n.specs[0] == branch.specs[0]
	}) {
		branch.specs = nil
	}
	branch.children = slices.DeleteFunc(branch.children, func(child *node) bool {
		s.dropRepeats(child, present)
		return child.isEmpty()
	})
}

// target returns the tree that an arc's target starts from, with the arcs of the target's ancestors in it.
// Where the tree at root has already chosen a variant of one of those ancestors, the choice holds here too.
func (s *Stage) target(root *node, layers *stack, path string) *node {
	parent, name := SplitPath(path)
	var pinned []link
	if parent != "" {
		for _, n := range s.byStrength(root) {
			if n.arc == variantArc && n.stack == layers && Within(parent, n.from) {
				pinned = append(pinned, n.link)
			}
		}
	}
	return s.descend(s.index(layers, parent, pinned), name)
}

type indexKey struct {
	stack        *stack
	path, pinned string
}

// index returns the complete tree of a prim in a stack of layers, as if that were the stage's.
func (s *Stage) index(layers *stack, path string, pinned []link) *node {
	if path == "" {
		return rootNode(layers)
	}
	var choices strings.Builder
	for _, pin := range pinned {
		choices.WriteString(pin.from + "{" + pin.set + "=" + pin.choice + "}")
	}
	key := indexKey{layers, path, choices.String()}
	tree, known := s.indices[key]
	if known && tree == nil {
		s.Fail(layers.roots[0].sheet.file.Errorf(0, "%s contains itself: the composition has a cycle", path))
	}
	if s.checkDepth(s.depth); !s.Spend((len(path) + choices.Len()) / 16) {
		return &node{stack: layers}
	}
	if !known {
		s.indices[key] = nil
		s.depth++
		parent, name := SplitPath(path)
		tree = s.descend(s.index(layers, parent, pinned), name)
		s.complete(tree, pinned)
		s.depth--
		s.indices[key] = tree
	}
	return tree
}
