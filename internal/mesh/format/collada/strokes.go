package collada

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// lines returns a shape's lines, or nil. Each has its own two vertices, as a line takes its colours from those.
func (d *dressing) lines() *mesh.Mesh {
	faces := d.shape.faces
	m := &mesh.Mesh{Origin: faces.Origin}
	colors := pool[[4]float32]{kind: colorKind, starts: map[*accessor]uint32{}}
	for i, g := range d.shape.groups {
		if len(g.lines) == 0 || !d.spend(64*len(g.lines)) {
			continue
		}
		in, start := d.colors[i], uint32(0)
		if in != nil {
			start = colors.add(d.reader, in.accessor, g.element)
		}
		for _, line := range g.lines {
			m.Lines = append(m.Lines, [2]uint32{uint32(len(m.Positions)), uint32(len(m.Positions) + 1)})
			for _, corner := range line {
				if in != nil && d.err == nil && uint(g.index(corner, in.offset)) < uint(in.count) {
					m.Colors.Values = assemble.Pad(m.Colors.Values, len(m.Positions), colorKind.neutral)
					m.Colors.Values = append(m.Colors.Values, colors.values[start+g.index(corner, in.offset)])
				}
				m.Positions = append(m.Positions, faces.Positions[g.vertex(corner)])
			}
		}
		m.LineParts = assemble.Extend(m.LineParts, mesh.Part{End: len(m.Lines), Material: d.materials[i]})
	}
	if len(m.Lines) == 0 {
		return nil
	}
	if m.Colors.Values != nil {
		m.Colors.Values = assemble.Pad(m.Colors.Values, len(m.Positions), colorKind.neutral)
	}
	return m
}

// points returns the vertices of a shape that has no primitives, or nil.
func (d *dressing) points() *mesh.Mesh {
	s := d.shape
	if s.loose == nil || !d.spend(32*len(s.faces.Positions)) {
		return nil
	}
	m := &mesh.Mesh{Origin: s.faces.Origin, Positions: s.faces.Positions}
	assemble.PointsIfBare(m)
	m.PointParts = []mesh.Part{{End: len(m.Points)}}
	if in := s.loose.colors; in != nil && in.count >= len(m.Positions) {
		m.Colors.Values = make([][4]float32, len(m.Positions))
		colorKind.convert(d.reader, in.accessor, m.Colors.Values)
	}
	if slices.ContainsFunc(m.Positions, assemble.NotFinite) {
		assemble.Repair(d.loader, d.file, m)
	}
	return m
}
