package usd

import (
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/compose"
	"softrender/internal/mesh/format/usd/layer"
)

// prim is a composed prim with its ancestors, from which it inherits bindings and primvars.
type prim struct {
	*compose.Prim
	reader *reader
	// parent is nil for the root.
	parent *prim
	depth  int

	// bindings are read on first use.
	bindings     []binding
	bindingsRead bool
}

// child returns nil for a child that does not exist or is deactivated.
func (p *prim) child(name string) *prim {
	composed := p.Child(name)
	if composed == nil || !composed.Flag("active", true) || !p.withinNesting() {
		return nil
	}
	return &prim{Prim: composed, reader: p.reader, parent: p, depth: p.depth + 1}
}

func (p *prim) withinNesting() bool {
	r := p.reader
	if limit := r.loader.Limits.Nesting; p.depth > limit {
		r.stage.Fail(r.file.Fault(source.OverLimit("", "the nesting is deeper than the limit of %d", limit)))
	}
	return r.stage.Err() == nil
}

// children lists those that are defined, and not mere overrides or classes.
func (p *prim) children(yield func(*prim) bool) {
	for _, name := range p.ChildNames() {
		if child := p.child(name); child != nil && child.Specifier == layer.Def && !yield(child) {
			return
		}
	}
}

// find returns the prim at a path, or nil. It looks from the nearest of p's ancestors that is on the way,
// so that what an asset's copies find within themselves is not kept.
func (p *prim) find(path string) *prim {
	from := p
	for from.parent != nil && !compose.Within(path, from.Path) {
		from = from.parent
	}
	found := p.reader.found
	for name := range strings.SplitSeq(strings.TrimPrefix(path[min(len(from.Path), len(path)):], "/"), "/") {
		if name == "" || from == nil {
			break
		}
		next, known := found[from.Path+"/"+name]
		if !known {
			const mostKept = 1 << 12
			if len(found) > mostKept {
				clear(found)
			}
			next = from.child(name)
			found[from.Path+"/"+name] = next
		}
		from = next
	}
	p.reader.stage.Spend(p.depth + len(path)/4)
	return from
}

// value returns an attribute's value, still to be decoded, or nil.
func (p *prim) value(name string) *layer.Value {
	attribute := p.Attribute(name)
	if attribute.Animated {
		p.reader.warn("%s.%s is animated, which is not played; its first value is used", p.Path, name)
	}
	return attribute.Value
}

func (r *reader) decode(v *layer.Value) any {
	if v == nil {
		return nil
	}
	decoded, err := v.Get(r.loader.Team)
	r.stage.Fail(err)
	return decoded
}

func (r *reader) numbers(v *layer.Value) *layer.Numbers {
	numbers, _ := r.decode(v).(layer.Numbers)
	return &numbers
}

func (p *prim) numbers(name string) *layer.Numbers { return p.reader.numbers(p.value(name)) }

func (p *prim) number(name string, otherwise float64) float64 {
	if n := p.numbers(name); n.Len() > 0 && camtrans.Finite(n.At(0, 0)) {
		return n.At(0, 0)
	}
	return otherwise
}

func (p *prim) text(name string) string {
	text, _ := p.reader.decode(p.value(name)).(string)
	return text
}

func (p *prim) texts(name string) []string {
	texts, _ := p.reader.decode(p.value(name)).([]string)
	p.reader.stage.Spend(len(texts))
	return texts
}

// integers returns numbers as indices. Those of another type than the schema's are converted, and what does not
// fit becomes -1.
func integers(n *layer.Numbers) []int32 {
	if len(n.Ints) > 0 {
		return n.Ints
	}
	converted := make([]int32, n.Len())
	for i := range converted {
		if converted[i] = -1; n.At(i, 0) >= 0 && n.At(i, 0) < 1<<31 {
			converted[i] = int32(n.At(i, 0))
		}
	}
	return converted
}
