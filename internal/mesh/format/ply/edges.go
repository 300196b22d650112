package ply

import (
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// edgePiece has the two ends of each of a block's edges, and their colours if any.
type edgePiece struct {
	positions [][3]float32
	colors    [][4]float32
}

// readEdges returns the edge element as a mesh of lines, or nil. Each has its own two
// vertices, because only those can carry its colour.
func (r *reader) readEdges(vertices *vertexTable) (*mesh.Mesh, error) {
	e := r.element("edge")
	if e == nil || e.count == 0 {
		return nil, nil
	}
	ends, color := e.findAll([]string{"vertex1", "v1"}, []string{"vertex2", "v2"}), findColor(e)
	if ends == nil {
		r.loader.Warn(r.file, 0, "its edge element has no vertex1 and vertex2; the edges are not drawn")
		return nil, nil
	}
	if err := r.loader.CheckTriangles(r.file, e.count); err != nil {
		return nil, err
	}
	pieces := make([]edgePiece, r.body.blocks())
	err := r.body.each(e, append(ends, color.columns...), func(_, block int, b *batch) error {
		piece := &pieces[block]
		for row := range b.rows {
			pair := vertices.indices(make([]uint32, 0, 2),
				[]float64{b.columns[ends[0]].values[row], b.columns[ends[1]].values[row]})
			if max(pair[0], pair[1]) == assemble.NoVertex {
				continue
			}
			for _, vertex := range pair {
				piece.positions = append(piece.positions, r.mesh.Positions[vertex])
				if color.columns != nil {
					piece.colors = append(piece.colors, color.at(b, row))
				} else if vertices.color.columns != nil {
					piece.colors = append(piece.colors, r.mesh.Colors.Values[vertex])
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	m := &mesh.Mesh{Origin: r.mesh.Origin}
	m.Positions = assemble.Join(r.loader.Team, pieces, func(p *edgePiece) [][3]float32 { return p.positions })
	m.Colors.Values = assemble.Join(r.loader.Team, pieces, func(p *edgePiece) [][4]float32 { return p.colors })
	if color.columns != nil {
		r.decodeColors(color, m.Colors.Values)
	}
	m.Lines = make([][2]uint32, len(m.Positions)/2)
	for i := range m.Lines {
		m.Lines[i] = [2]uint32{uint32(2 * i), uint32(2*i + 1)}
	}
	return m, nil
}
