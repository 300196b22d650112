package collada

import (
	"cmp"
	"iter"
	"net/url"
	"strconv"
	"strings"

	"softrender/internal/mesh/format/scan"
)

// element is an XML element. The methods take nil for one that is empty, so that paths need no checks on the way.
type element struct {
	name       string
	attributes []attribute
	children   []*element
	text       string
	// list replaces text in the elements that hold long lists of numbers.
	*list
	line int
	// first and last are where it starts and ends, as counted by weight. Those inside it start in between.
	first, last int
}

type attribute struct{ name, value string }

type list struct {
	floats []float64
	// indices has assemble.NoVertex for a negative number. A primitive holds those of all its <p> elements,
	// and ends says where each of them stops.
	indices []uint32
	ends    []int
}

func (e *element) attribute(name string) string {
	if e != nil {
		for _, a := range e.attributes {
			if a.name == name {
				return a.value
			}
		}
	}
	return ""
}

// count reads an attribute that is a whole number and not negative.
func (e *element) count(name string, absent int) int {
	if n, err := strconv.ParseUint(strings.TrimSpace(e.attribute(name)), 10, 31); err == nil {
		return int(n)
	}
	return absent
}

func (e *element) title() string {
	return cmp.Or(e.attribute("name"), e.attribute("id"), e.attribute("sid"))
}

func (e *element) content() string {
	if e == nil {
		return ""
	}
	return e.text
}

func (e *element) numbers() list {
	if e == nil || e.list == nil {
		return list{}
	}
	return *e.list
}

func (e *element) number(absent float64) float64 { return numberOr(e.content(), absent) }

func numberOr(text string, absent float64) float64 {
	if value, ok := scan.ParseFloat(strings.TrimSpace(text)); ok && value-value == 0 {
		return value
	}
	return absent
}

func (e *element) all(name string) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		if e == nil {
			return
		}
		for _, child := range e.children {
			if child.name == name && !yield(child) {
				return
			}
		}
	}
}

func (e *element) child(name string) *element {
	for child := range e.all(name) {
		return child
	}
	return nil
}

// below returns the first element of a name at any depth.
func (e *element) below(name string) *element {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if child.name == name {
			return child
		}
		if found := child.below(name); found != nil {
			return found
		}
	}
	return nil
}

// weight is about how many bytes e takes without its lists, which stands for the work of going through it.
func (e *element) weight() int {
	if e == nil {
		return 0
	}
	return e.last - e.first
}

// document is the tree of a file, with its index.
type document struct {
	root *element
	// byID goes by the element's name too, because exporters give one id to a material, its effect and its image.
	byID map[identity]*element
	// byName lists the few kinds of element that are also sought without an id.
	byName map[string][]*element
	// animated is set if it has animations, which are not in the tree.
	animated bool
}

type identity struct{ name, id string }

// find returns the element of a name that a URL within the document refers to, or nil.
func (d *document) find(name, reference string) *element {
	id := idOf(reference)
	if found := d.byID[identity{name, id}]; found != nil {
		return found
	}
	unescaped, _ := url.PathUnescape(id) // what cannot be unescaped names nothing
	return d.byID[identity{name, unescaped}]
}

func idOf(reference string) string { return strings.TrimPrefix(strings.TrimSpace(reference), "#") }
