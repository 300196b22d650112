package usd

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/usd/layer"
)

// rate says what a primvar has one value for.
type rate uint8

const (
	constant rate = iota
	perFace
	perVertex
	perCorner
)

// primvar is a value that varies over a surface, still to be decoded. The zero value is none.
type primvar struct {
	name string
	// With indices, those are what there is one of for each face, vertex or corner.
	values, indices *layer.Value
	rate            rate
	// guessed is set if the file does not state the rate.
	guessed bool
}

func (p *prim) ownPrimvar(attribute string) primvar {
	v := primvar{name: attribute, values: p.value(attribute)}
	if v.values == nil {
		return primvar{}
	}
	v.indices = p.value(attribute + ":indices")
	switch p.PropertyField(attribute, "interpolation") {
	case "uniform":
		v.rate = perFace
	case "vertex", "varying":
		v.rate = perVertex
	case "faceVarying":
		v.rate = perCorner
	case nil:
		v.guessed = true
	}
	return v
}

// primvar returns a prim's own primvar, or else a constant one of an ancestor.
func (p *prim) primvar(name string) primvar {
	attribute := "primvars:" + name
	for on := p; on.parent != nil; on = on.parent {
		if v := on.ownPrimvar(attribute); v.values != nil && (on == p || v.rate == constant) {
			return v
		}
	}
	return primvar{}
}

// coordinates returns the texture coordinates of that name. Many files name none or the wrong ones, so it falls
// back on the usual names, and then on any primvar of a fitting type.
func (p *prim) coordinates(name string) primvar {
	for _, name := range [...]string{name, "st", "st0", "st_0", "UVMap", "uv", "map1"} {
		if v := p.primvar(name); v.values != nil {
			return v
		}
	}
	names := p.PropertyNames("primvars:")
	first := slices.IndexFunc(names, func(name string) bool {
		kind := p.PropertyType(name)
		return strings.HasPrefix(kind, "texCoord") || kind == "float2[]"
	})
	if first < 0 {
		return primvar{}
	}
	return p.ownPrimvar(names[first])
}

// elementsOf returns a function that gives a primvar's elements, through its indices if it has any.
func (r *reader) elementsOf(v primvar) func(i int) (element [4]float64, found bool) {
	values, indices := r.numbers(v.values), r.numbers(v.indices)
	return func(i int) (element [4]float64, found bool) {
		if len(indices.Ints) > 0 {
			if i >= len(indices.Ints) {
				return element, false
			}
			i = int(indices.Ints[i])
		}
		if i < 0 || i >= values.Len() {
			return element, false
		}
		return values.Vec4(i), true
	}
}

// uniformValue returns the value of a primvar that has just one.
func (r *reader) uniformValue(v primvar) (value [4]float64, found bool) {
	if v.values == nil || (v.rate != constant || v.guessed) && r.numbers(v.values).Len() != 1 {
		return value, false
	}
	return r.elementsOf(v)(0)
}

// fraction clamps to between 0 and 1. NaN becomes 0.
func fraction(value float64) float32 { return bounded(value, 1) }

func bounded(value, most float64) float32 {
	if !(value > 0) {
		return 0
	}
	return float32(min(value, most))
}
