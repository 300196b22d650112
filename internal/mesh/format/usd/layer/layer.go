// Package layer holds one USD file as it is written, before composition: a tree of prim specs with their
// properties. The text and the binary reader both produce it.
package layer

import (
	"sync"

	"softrender/internal/sys/parallel"
)

// Specifier says whether a spec defines a prim, only adds to one, or is a template for others.
type Specifier uint8

// The specifiers.
const (
	Over Specifier = iota
	Def
	Class
)

// Prim is one layer's opinions about a prim, or about one variant of a prim. A layer is its nameless root prim,
// whose Fields are the layer's own metadata.
type Prim struct {
	Name      string
	Specifier Specifier
	TypeName  string
	// Fields is the metadata, under the names that the binary format uses.
	Fields     map[string]any
	Properties map[string]*Property
	Children   []*Prim

	byName   map[string]*Prim
	variants map[[2]string]*Prim
}

// Child returns the child of that name, or nil.
func (p *Prim) Child(name string) *Prim { return p.byName[name] }

// AddChild returns the child of that name, which is appended if it is new.
func (p *Prim) AddChild(name string) *Prim {
	child := p.byName[name]
	if child == nil {
		child = &Prim{Name: name}
		put(&p.byName, name, child)
		p.Children = append(p.Children, child)
	}
	return child
}

// Variant returns one choice of a variant set, or nil.
func (p *Prim) Variant(set, choice string) *Prim { return p.variants[[2]string{set, choice}] }

// AddVariant returns one choice of a variant set, which is made if it is new.
func (p *Prim) AddVariant(set, choice string) *Prim {
	if p.Variant(set, choice) == nil {
		put(&p.variants, [2]string{set, choice}, &Prim{Name: p.Name})
	}
	return p.Variant(set, choice)
}

// AddProperty returns the property of that name, which is made if it is new.
func (p *Prim) AddProperty(name string) *Property {
	if p.Properties[name] == nil {
		put(&p.Properties, name, new(Property))
	}
	return p.Properties[name]
}

// SetField stores a piece of metadata.
func (p *Prim) SetField(name string, value any) { put(&p.Fields, name, value) }

// put makes a map on first use, since most specs need few of theirs.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// Property is one layer's opinions about an attribute or a relationship.
type Property struct {
	TypeName string
	// Default and FirstSample are nil where there is none. Animated is set for more than one time sample.
	Default, FirstSample *Value
	Animated             bool
	// Targets are a relationship's targets or an attribute's connections.
	Targets *ListOp
	Fields  map[string]any
}

// SetField stores a piece of metadata.
func (p *Property) SetField(name string, value any) { put(&p.Fields, name, value) }

// Value is an attribute's value: Numbers, a string, a []string, or nil for a kind that nothing here uses.
// Arrays are decoded on first use, so those of unused variants and later frames cost nothing.
type Value struct {
	// Blocked marks the value None, which hides weaker opinions.
	Blocked bool

	once    sync.Once
	decode  func(parallel.Team) (any, error)
	decoded any
	err     error
}

// Known wraps a value that is already decoded.
func Known(value any) *Value { return &Value{decoded: value} }

// Deferred wraps a value that is decoded on first use.
func Deferred(decode func(parallel.Team) (any, error)) *Value { return &Value{decode: decode} }

// Get decodes the value, once. Several goroutines may call it.
func (v *Value) Get(team parallel.Team) (any, error) {
	v.once.Do(func() {
		if v.decode != nil {
			v.decoded, v.err = v.decode(team)
		}
	})
	return v.decoded, v.err
}
