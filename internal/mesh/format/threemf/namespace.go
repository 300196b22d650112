package threemf

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/xmlscan"
)

// understood lists what is in the name of each namespace that the reader draws, or warns of in its own words.
// Triangle sets only name groups of triangles, so nothing is lost with them.
var understood = []string{
	"/3dmanufacturing/core/", "/3dmanufacturing/material/", "/3dmanufacturing/production/",
	"/3dmanufacturing/beamlattice/", "/3dmanufacturing/booleanoperations/", "/3dmanufacturing/displacement/",
	"/3dmanufacturing/volumetric/", "/3dmanufacturing/trianglesets/", "schemas.slic3r.org/3mf/",
}

// namespaces hides the elements and attributes of other programs' namespaces, which a consumer has to ignore. They may
// have the same names as 3MF's own. A prefix that was never declared is given the benefit of the doubt.
type namespaces struct {
	// bound has each prefix's declarations, the innermost last. The default namespace's prefix is empty.
	bound map[string][]binding
	// declared lists the open elements' declarations, in order.
	declared []declaration
	// root is the namespace of the root element, which counts as the core's whatever it is called.
	root string
	// depth counts the open elements, and hiddenAt is that of the foreign one that is being passed over, or 0.
	depth, hiddenAt int
	foreignDefault  bool
}

type binding struct {
	name    string
	foreign bool
}

type declaration struct {
	prefix string
	depth  int
}

// admit follows the tags of a part. It reports whether one is to be read, and takes out its foreign attributes.
func (n *namespaces) admit(t *tag) bool {
	if t.Starts {
		n.depth++
		if n.hiddenAt == 0 && (n.foreignDefault || t.HasColon()) {
			n.enter(t)
		}
	}
	admitted := n.hiddenAt == 0
	if t.Ends {
		if n.hiddenAt == n.depth {
			n.hiddenAt = 0
		}
		for len(n.declared) > 0 && n.declared[len(n.declared)-1].depth == n.depth {
			n.undeclare()
		}
		n.depth--
	}
	return admitted
}

func (n *namespaces) enter(t *tag) {
	t.Attributes = slices.DeleteFunc(t.Attributes, func(a xmlscan.Attribute) bool {
		switch prefix := t.Prefix(a.Name); {
		case string(prefix) == "xmlns":
			n.declare(string(a.Name), string(a.Value))
		case len(prefix) == 0 && string(a.Name) == "xmlns":
			n.declare("", string(a.Value))
		default:
			return false
		}
		return true
	})
	own := t.Prefix(t.Name)
	if n.depth == 1 {
		n.root = n.lookUp(own).name
		n.foreignDefault = n.isForeign(nil)
	}
	if n.isForeign(own) {
		n.hiddenAt = n.depth
		return
	}
	t.Attributes = slices.DeleteFunc(t.Attributes, func(a xmlscan.Attribute) bool {
		prefix := t.Prefix(a.Name)
		return len(prefix) > 0 && n.isForeign(prefix)
	})
}

func (n *namespaces) declare(prefix, name string) {
	if n.bound == nil {
		n.bound = map[string][]binding{}
	}
	known := slices.ContainsFunc(understood, func(part string) bool { return strings.Contains(name, part) })
	n.bound[prefix] = append(n.bound[prefix], binding{name, !known && name != ""})
	n.declared = append(n.declared, declaration{prefix, n.depth})
	n.foreignDefault = n.isForeign(nil)
}

func (n *namespaces) undeclare() {
	last := len(n.declared) - 1
	prefix := n.declared[last].prefix
	n.declared, n.bound[prefix] = n.declared[:last], n.bound[prefix][:len(n.bound[prefix])-1]
	n.foreignDefault = n.isForeign(nil)
}

func (n *namespaces) lookUp(prefix []byte) binding {
	if bindings := n.bound[string(prefix)]; len(bindings) > 0 {
		return bindings[len(bindings)-1]
	}
	return binding{}
}

func (n *namespaces) isForeign(prefix []byte) bool {
	b := n.lookUp(prefix)
	return b.foreign && b.name != n.root
}

// unknownAmong returns the names of the foreign namespaces in a list of prefixes.
func (n *namespaces) unknownAmong(prefixes string) (names []string) {
	for prefix := range strings.FieldsSeq(prefixes) {
		if n.isForeign([]byte(prefix)) {
			names = append(names, n.lookUp([]byte(prefix)).name)
		}
	}
	return names
}
