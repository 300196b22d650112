package crate

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
)

// path is a node in the tree of all the paths that the file uses. The zero value is the empty path.
type path struct {
	parent *path
	// element is a prim's or a property's name, or a variant as "{set=choice}".
	element    string
	isProperty bool
	// depth is 1 for the root.
	depth int
	// prim is the spec at this path, once it is made.
	prim *layer.Prim
}

// readPaths rebuilds the tree from its nodes in depth-first order. A node's jump says what follows it: -2 nothing,
// -1 its child, 0 its sibling, and otherwise its child, with its sibling that many nodes on.
func (r *cursor) readPaths() {
	const bytesPerPath, onlyChild = 48, -1
	total, count := r.uint64(), r.uint64()
	indices, elements, jumps := r.packedInts(count), r.packedInts(count), r.packedInts(count)
	// The empty path has an index but no node, and a file that was edited in place may have more like it.
	if total > count+uint64(len(r.data)) {
		r.broken("it has fewer paths than it counts")
	}
	if !r.spend(total+count, bytesPerPath) {
		return
	}
	r.paths = make([]path, total)
	parents := make([]*path, count+1)
	for i, index := range indices {
		parent, jump := parents[i], int(jumps[i])
		if uint64(uint32(index)) >= total || r.paths[index].depth > 0 || (parent == nil) != (i == 0) ||
			jump > len(jumps)-i {
			r.broken("its paths do not form a tree")
			return
		}
		node := &r.paths[index]
		if node.depth = 1; parent != nil {
			token := elements[i]
			*node = path{parent, r.token(uint32(max(token, -token))), token < 0, parent.depth + 1, nil}
		}
		if node.depth > r.loader.Limits.Nesting+2 {
			r.err = r.file.Fault(source.OverLimit("", "the nesting is deeper than the limit of %d",
				r.loader.Limits.Nesting))
			return
		}
		if jump > 0 || jump == onlyChild {
			parents[i+1] = node
		}
		if jump >= 0 {
			parents[i+max(jump, 1)] = parent
		}
	}
}

func (r *cursor) path(index uint32) *path {
	if entry(r, r.paths, "path", index); r.err != nil {
		return new(path)
	}
	return &r.paths[index]
}

func (p *path) variant() (set, choice string, ok bool) {
	if !strings.HasPrefix(p.element, "{") {
		return "", "", false
	}
	return strings.Cut(strings.Trim(p.element, "{}"), "=")
}

// pathText spells a path without its variants, which do not count in a target.
func (r *cursor) pathText(index uint32) string {
	var parts []string
	p := r.path(index)
	if p.depth == 1 {
		return "/"
	}
	for ; p.parent != nil && r.spend(uint64(len(p.element)+1), 1); p = p.parent {
		if p.isProperty {
			parts = append(parts, p.element, ".")
		} else if _, _, isVariant := p.variant(); !isVariant {
			parts = append(parts, p.element, "/")
		}
	}
	slices.Reverse(parts)
	return strings.Join(parts, "")
}

// spec returns the prim or variant at a path, and makes it and its ancestors if need be.
func (p *path) spec(root *layer.Prim) *layer.Prim {
	if p.parent == nil {
		return root
	}
	if p.prim == nil {
		if set, choice, isVariant := p.variant(); isVariant {
			p.prim = p.parent.spec(root).AddVariant(set, choice)
		} else {
			p.prim = p.parent.spec(root).AddChild(p.element)
		}
	}
	return p.prim
}
