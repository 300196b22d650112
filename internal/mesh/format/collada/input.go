package collada

import (
	"cmp"
	"slices"
	"strings"
)

// accessor is a <source>: a view of an array as rows of a few values.
type accessor struct {
	floats []float64
	names  []string
	// count is the number of rows that the array really has.
	count, offset, stride int
	// columns are the places within a row of the values that count.
	columns []int
	// blank is the answer of isBlank, once it is known.
	blank *bool
}

// at returns a row's i-th value, or 0 if rows are shorter than that.
func (a *accessor) at(row, i int) float64 {
	if i >= len(a.columns) {
		return 0
	}
	return a.floats[a.offset+row*a.stride+a.columns[i]]
}

// isBlank reports whether a source of colours is black throughout, or white throughout.
func (a *accessor) isBlank() bool {
	if a.blank == nil {
		level := a.at(0, 0)
		blank := level == 0 || level == 1
		for row := 0; blank && row < a.count; row++ {
			blank = a.at(row, 0) == level && a.at(row, 1) == level && a.at(row, 2) == level
		}
		a.blank = &blank
	}
	return *a.blank
}

// scope finds the sources that one mesh, skin or morph refers to. Its own come first,
// because some exporters use the same ids in every mesh.
type scope struct {
	*reader
	own       map[string]*element
	accessors map[*element]*accessor
}

func (r *reader) scopeOf(e *element) *scope {
	s := &scope{r, map[string]*element{}, map[*element]*accessor{}}
	for source := range e.all("source") {
		s.own[source.attribute("id")] = source
	}
	return s
}

// accessor returns the source at a URL, or nil. The width is that of a row if the source does not say.
func (s *scope) accessor(reference string, width int) *accessor {
	source := cmp.Or(s.own[idOf(reference)], s.find("source", reference))
	if source != nil && s.accessors[source] == nil && s.spend(source.weight()) {
		s.accessors[source] = s.readAccessor(source, width)
	}
	return s.accessors[source]
}

func (s *scope) readAccessor(source *element, width int) *accessor {
	layout := source.below("accessor")
	array := cmp.Or(source.child("float_array"), source.child("int_array"),
		s.find("float_array", layout.attribute("source")))
	a := &accessor{floats: array.numbers().floats, offset: layout.count("offset", 0), stride: width}
	names := cmp.Or(source.child("Name_array"), source.child("IDREF_array"), source.child("SIDREF_array"))
	if s.spend(8 * len(names.content())) {
		a.names = strings.Fields(names.content())
	}
	params := slices.Collect(layout.all("param"))
	if len(params) > 0 && width < matrixWidth {
		a.stride = len(params)
	}
	a.stride = max(layout.count("stride", a.stride), 1)
	// A parameter without a name is to be skipped, but some exporters name none.
	for i, param := range params[:min(len(params), a.stride)] {
		if param.attribute("name") != "" {
			a.columns = append(a.columns, i)
		}
	}
	if len(a.columns) == 0 || len(params) == 1 || width == matrixWidth {
		a.columns = a.columns[:0]
		for i := range min(a.stride, matrixWidth) {
			a.columns = append(a.columns, i)
		}
	}
	if spare := len(a.floats) - a.offset - a.columns[len(a.columns)-1]; a.offset < len(a.floats) && spare > 0 {
		a.count = (spare-1)/a.stride + 1
	}
	// A source that is a part of another's array has only its count to say where it ends.
	if !slices.Contains(source.children, array) || a.offset > 0 {
		a.count = min(a.count, layout.count("count", a.count))
	}
	s.spend(a.count)
	return a
}

// named returns the source of e's input with a semantic, or one without rows.
func (s *scope) named(e *element, semantic string, width int) *accessor {
	return cmp.Or(s.accessor(inputOf(e, semantic).attribute("source"), width), &accessor{})
}

func inputOf(e *element, semantic string) *element {
	for in := range e.all("input") {
		if strings.EqualFold(in.attribute("semantic"), semantic) {
			return in
		}
	}
	return nil
}

// input is an attribute of a primitive's corners.
type input struct {
	*accessor
	// offset is the place of its index among those of a corner.
	offset, set int
}

// inputs are the attributes that are drawn.
type inputs struct {
	normals, colors *input
	uvs             []*input
}

// add takes an <input> whose indices are at an offset. Of several normals or colours the first holds.
func (in *inputs) add(s *scope, e *element, offset int) {
	read := func(width int) *input {
		if a := s.accessor(e.attribute("source"), width); a != nil && a.count > 0 {
			return &input{a, offset, e.count("set", 0)}
		}
		return nil
	}
	const mostUVSets = 16
	switch strings.ToUpper(e.attribute("semantic")) {
	case "NORMAL":
		in.normals = cmp.Or(in.normals, read(3))
	case "COLOR":
		in.colors = cmp.Or(in.colors, read(3))
	case "TEXCOORD", "UV":
		if uvs := read(2); uvs != nil && len(in.uvs) < mostUVSets {
			in.uvs = append(in.uvs, uvs)
		}
	}
}

// uvSet returns the texture coordinates with a set's number, else the first, or nil if there are none.
func (in *inputs) uvSet(set int) *input {
	if len(in.uvs) == 0 {
		return nil
	}
	return in.uvs[max(slices.IndexFunc(in.uvs, func(uvs *input) bool { return uvs.set == set }), 0)]
}
