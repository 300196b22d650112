package collada

import (
	"math"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
)

// kind says how to read one of a mesh's attributes.
type kind[T any] struct {
	// convert fills in a value for each row of a source, and returns how many were not finite.
	convert func(*reader, *accessor, []T) int
	// neutral stands for a value that is missing, and repaired is the warning, which takes the cause.
	neutral  T
	repaired string
}

var normalKind = kind[[3]float32]{
	repaired: "a normal is %s; it is worked out from the faces",
	convert: func(_ *reader, a *accessor, normals [][3]float32) (bad int) {
		for i := range normals {
			if !assemble.UnitNormal(&normals[i], a.at(i, 0), a.at(i, 1), a.at(i, 2)) {
				bad++
			}
		}
		return bad
	},
}

var uvKind = kind[[2]float32]{
	neutral: [2]float32{0, 1}, repaired: "a texture coordinate is %s; 0 is used",
	convert: func(_ *reader, a *accessor, uvs [][2]float32) (bad int) {
		for i := range uvs {
			if !assemble.UV(&uvs[i], a.at(i, 0), a.at(i, 1)) {
				bad++
			}
		}
		return bad
	},
}

var colorKind = kind[[4]float32]{
	neutral: [4]float32{1, 1, 1, 1}, repaired: "a colour is %s; white is used",
	convert: func(r *reader, a *accessor, colors [][4]float32) (bad int) {
		for i := range colors {
			red, green, blue := a.at(i, 0), a.at(i, 1), a.at(i, 2)
			colors[i] = assemble.Color(red, green, blue)
			if !(math.Abs(red)+math.Abs(green)+math.Abs(blue) < math.MaxFloat32) {
				colors[i] = assemble.NoColor
				bad++
			}
		}
		assemble.DecodeColors(r.loader.Team, colors, assemble.FullScale(r.loader.Team, colors), 1)
		return bad
	},
}

// pool lays the values of several sources end to end, each once.
type pool[T any] struct {
	kind[T]
	values []T
	starts map[*accessor]uint32
}

// add returns where a source's values start.
func (p *pool[T]) add(r *reader, a *accessor, at *element) uint32 {
	start, known := p.starts[a]
	if !known && r.spend(16*a.count) {
		start = uint32(len(p.values))
		p.starts[a], p.values = start, slices.Grow(p.values, a.count+1)[:len(p.values)+a.count]
		r.loader.WarnTimes(r.file, at.line, p.convert(r, a, p.values[start:]), p.repaired, "not a finite number")
	}
	return start
}

// gather makes the attribute of a shape's triangles from an input, or nil, for each of its groups.
func gather[T any](r *reader, s *shape, chosen []*input, k kind[T]) mesh.Attribute[T] {
	triangles := len(s.faces.Triangles)
	isUsed := slices.ContainsFunc(chosen, func(in *input) bool { return in != nil })
	if triangles == 0 || !isUsed || !r.spend(12*triangles) {
		return mesh.Attribute[T]{}
	}
	p := pool[T]{kind: k, starts: map[*accessor]uint32{}}
	for i, g := range s.groups {
		if chosen[i] != nil && len(g.triangles) > 0 {
			p.add(r, chosen[i].accessor, g.element)
		}
	}
	corners, neutral, needsNeutral := alloc.Make[[3]uint32](triangles)[:0], uint32(len(p.values)), false
	for i, g := range s.groups {
		in, first, missing := chosen[i], len(corners), 0
		if in == nil {
			corners = assemble.Pad(corners, first+len(g.triangles), [3]uint32{neutral, neutral, neutral})
			needsNeutral = needsNeutral || len(g.triangles) > 0
			continue
		}
		corners = g.appendIndices(corners, in.offset)
		start := p.starts[in.accessor]
		for t := first; t < len(corners); t++ {
			for c, index := range &corners[t] {
				if corners[t][c] = start + index; uint(index) >= uint(in.count) {
					corners[t][c], needsNeutral = neutral, true
					// Exporters write -1 for a corner that has no value.
					if index != assemble.NoVertex {
						missing++
					}
				}
			}
		}
		r.loader.WarnTimes(r.file, g.element.line, missing, k.repaired, "missing")
	}
	if needsNeutral {
		p.values = append(p.values, k.neutral)
	} else if len(p.values) >= len(s.faces.Positions) && slices.Equal(corners, s.faces.Triangles) {
		corners = nil
	}
	return mesh.Attribute[T]{Values: p.values, Corners: corners}
}
