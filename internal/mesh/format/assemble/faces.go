package assemble

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Faces is one piece of a file's primitives, in formats where a corner is a single index.
type Faces struct {
	Triangles [][3]uint32
	Polygons  []Polygon
	Lines     [][2]uint32
	Points    []uint32
	// Colors has one for each triangle and UVs three, or they are empty.
	Colors [][4]float32
	UVs    [][2]float32
}

// Empty makes f ready for another piece, keeping its storage.
func (f *Faces) Empty() {
	*f = Faces{f.Triangles[:0], f.Polygons[:0], f.Lines[:0], f.Points[:0], f.Colors[:0], f.UVs[:0]}
}

// Add appends a face. One of two corners is a line, and one of a single corner a point.
func (f *Faces) Add(corners []uint32) {
	switch n := len(corners); {
	case n == 1:
		f.Points = append(f.Points, corners[0])
	case n == 2:
		f.Lines = append(f.Lines, [2]uint32(corners))
	case n > 3:
		f.Polygons = append(f.Polygons, Polygon{uint32(len(f.Triangles)), uint32(n)})
	}
	for i := 2; i < len(corners); i++ {
		AddTriangle(&f.Triangles, corners[0], corners[i-1], corners[i])
	}
}

// Paint colours the triangles from first on.
func (f *Faces) Paint(first int, color [4]float32) {
	f.Colors = Pad(Pad(f.Colors, first, NoColor), len(f.Triangles), color)
}

// Primitives counts the triangles, lines and points.
func (f *Faces) Primitives() int { return len(f.Triangles) + len(f.Lines) + len(f.Points) }

// Keep returns a copy of f on the shelf.
func (f *Faces) Keep(s *Shelf) Faces {
	return Faces{Keep(s, f.Triangles), Keep(s, f.Polygons), Keep(s, f.Lines), Keep(s, f.Points), Keep(s, f.Colors), Keep(s, f.UVs)}
}

// JoinFaces gives m, whose positions are complete, the primitives and UVs of the pieces.
// It returns each triangle's colour, still to be decoded, or nil if none has one.
func JoinFaces(team parallel.Team, m *mesh.Mesh, pieces []Faces) (colors [][4]float32) {
	starts := Starts(pieces, func(f *Faces) int { return len(f.Triangles) })
	total := starts[len(pieces)]
	m.Triangles = alloc.Make[[3]uint32](total)
	m.Lines = Join(team, pieces, func(f *Faces) [][2]uint32 { return f.Lines })
	m.Points = Join(team, pieces, func(f *Faces) []uint32 { return f.Points })
	var uvs mesh.Attribute[[2]float32]
	if uvs.Values = Join(team, pieces, func(f *Faces) [][2]float32 { return f.UVs }); uvs.Values != nil {
		uvs.Corners = alloc.Make[[3]uint32](total)
		m.UVs[0] = uvs
	}
	if slices.ContainsFunc(pieces, func(f Faces) bool { return len(f.Colors) > 0 }) {
		colors = alloc.Make[[4]float32](total)
	}
	cutters := make([]Cutter, team.Workers())
	_ = team.Each(len(pieces), func(worker, i int) {
		piece, from, to := &pieces[i], starts[i], starts[i+1]
		copy(m.Triangles[from:], piece.Triangles)
		if colors != nil {
			copy(colors[from:], piece.Colors)
		}
		var uvCorners [][3]uint32
		if uvs.Corners != nil {
			uvCorners = uvs.Corners[from:to]
			for t := range uvCorners {
				first := uint32(3 * (from + t))
				uvCorners[t] = [3]uint32{first, first + 1, first + 2}
			}
		}
		cutters[worker].Cut(m.Positions, piece.Polygons, m.Triangles[from:to], uvCorners)
	})
	return colors
}

// PerTriangle returns the attribute that gives all corners of triangle i the colour at i.
func PerTriangle(team parallel.Team, colors [][4]float32) mesh.Attribute[[4]float32] {
	corners := alloc.Make[[3]uint32](len(colors))
	_ = team.Ranges(len(corners), span, func(_, from, to int) {
		for i := uint32(from); i < uint32(to); i++ {
			corners[i][0], corners[i][1], corners[i][2] = i, i, i
		}
	})
	return mesh.Attribute[[4]float32]{Values: colors, Corners: corners}
}

// Uniform reports whether all colours are the same, as when a program fills in a default.
func Uniform(colors [][4]float32) bool {
	return !slices.ContainsFunc(colors, func(c [4]float32) bool { return c != colors[0] })
}
