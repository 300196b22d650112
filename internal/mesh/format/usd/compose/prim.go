package compose

import (
	"fmt"
	"slices"
	"strings"

	"softrender/internal/mesh/format/usd/layer"
)

// Prim is a composed prim.
type Prim struct {
	// Path is "" for the root.
	Path, TypeName string
	Specifier      layer.Specifier
	// Unselected names a variant set that nothing chooses from, if there is one.
	Unselected string

	stage *Stage
	// opinions are the specs, strongest first.
	opinions []opinion
	// forChildren is the tree that children start from.
	forChildren *node
}

type opinion struct {
	spec
	node *node
}

// Child composes a child. It is nil if no layer has one of that name.
func (p *Prim) Child(name string) *Prim {
	tree := p.stage.descend(p.forChildren, name)
	if tree.isEmpty() {
		return nil
	}
	return p.stage.newPrim(tree.path, tree)
}

func (s *Stage) newPrim(path string, tree *node) *Prim {
	p := &Prim{Path: path, stage: s, forChildren: tree}
	for _, n := range s.complete(tree, nil) {
		for _, from := range n.specs {
			p.opinions = append(p.opinions, opinion{from, n})
			if p.TypeName == "" {
				p.TypeName = from.TypeName
			}
			// A prim does not become a class by inheriting from one.
			if p.Specifier == layer.Over && (from.Specifier != layer.Class || !n.arc.isClass() || n.age > 0) {
				p.Specifier = from.Specifier
			}
		}
		if len(n.undecided) > 0 {
			p.Unselected = n.undecided[0]
		}
	}
	if p.Flag("instanceable", false) {
		if shared, hasArcs := sharedPart(tree); hasArcs {
			p.forChildren = shared
		}
	}
	return p
}

// sharedPart returns an instance's tree with only the opinions that come through its own arcs. What is written
// below an instance itself, or below it in an ancestor's reference, does not count.
func sharedPart(n *node) (shared *node, hasArcs bool) {
	if n.parent != nil && n.age == 0 {
		return n, true
	}
	shared = &node{link: n.link, stack: n.stack, path: n.path}
	for _, child := range n.children {
		if part, found := sharedPart(child); found {
			shared.children = append(shared.children, part)
		}
	}
	return shared, len(shared.children) > 0
}

// ChildNames lists the children: those of the weakest spec first, as each stronger one adds to and reorders them.
func (p *Prim) ChildNames() []string {
	var names []string
	seen := map[string]bool{}
	for _, n := range slices.Backward(p.stage.byStrength(p.forChildren)) {
		for _, from := range slices.Backward(n.specs) {
			if !p.stage.Spend(len(from.Children)) {
				return nil
			}
			for _, child := range from.Children {
				if !seen[child.Name] {
					seen[child.Name], names = true, append(names, child.Name)
				}
			}
			if order, _ := from.Fields["primOrder"].([]string); len(order) > 0 && p.stage.Spend(len(order)+len(names)) {
				reorder(names, order)
			}
		}
	}
	return names
}

// reorder sorts the names that order lists. Each of the others stays behind the name that it follows.
func reorder(names, order []string) {
	places := map[string]int{}
	for i, name := range order {
		places[name] = i + 1
	}
	for i, name := range names {
		if places[name] == 0 && i > 0 {
			places[name] = places[names[i-1]]
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return places[a] - places[b] })
}

// Field returns the strongest opinion about a piece of metadata.
func (p *Prim) Field(name string) (value any, found bool) {
	for _, from := range p.opinions {
		if value, found = from.Fields[name]; found {
			break
		}
	}
	return value, found
}

// Flag returns a piece of metadata that is true or false.
func (p *Prim) Flag(name string, otherwise bool) bool {
	value, _ := p.Field(name)
	if number, ok := value.(layer.Numbers); ok && number.Len() > 0 {
		return number.At(0, 0) != 0
	}
	return otherwise
}

// List returns a piece of metadata that layers edit as a list.
func (p *Prim) List(name string) []string {
	var specs []spec
	for _, from := range p.opinions {
		specs = append(specs, from.spec)
	}
	var items []string
	for _, item := range p.stage.list(specs, name) {
		items = append(items, item.Path)
	}
	return items
}

// Identity is equal for prims that are made of the same specs, as the copies of a referenced asset are.
func (p *Prim) Identity() string { return p.identity(func(spec) bool { return true }) }

// ContentsIdentity is equal for prims whose children are made of the same specs.
func (p *Prim) ContentsIdentity() string {
	return p.identity(func(from spec) bool { return len(from.Children) > 0 })
}

func (p *Prim) identity(counts func(spec) bool) string {
	var text strings.Builder
	for _, from := range p.opinions {
		if counts(from.spec) {
			fmt.Fprintf(&text, "%p", from.Prim)
		}
	}
	return text.String()
}
