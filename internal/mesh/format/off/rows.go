package off

import (
	"fmt"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
)

// parser is one worker's state.
type parser struct {
	*reader
	piece   assemble.Faces
	colors  [][4]float32
	corners []uint32
}

// parseRows reads a chunk whose first row is numbered first, counting from the first vertex.
func (p *parser) parseRows(c *scan.Cursor, first int64) (err error) {
	p.piece.Empty()
	p.colors = p.colors[:0]
	for row := first; c.NextRow(); row++ {
		switch {
		case row < 0:
		case row < p.vertices:
			err = p.vertex(c, int(row), int(row-max(first, 0)))
		case row < p.vertices+p.faces:
			err = p.face(c)
		case row == p.vertices+p.faces+p.edges:
			c.Warn("what follows the last face that the header counts is ignored")
		}
		if err != nil {
			return err
		}
		c.NextLine()
	}
	return nil
}

// vertex reads the file's vertex i, which is number local in its chunk.
func (p *parser) vertex(c *scan.Cursor, i, local int) error {
	var values [13]float64
	n, needed := c.Floats(values[:]), p.valuesNeeded()
	if n < needed {
		return c.Expected("a vertex's coordinate")
	}
	rest, w := values[3:n], 1.0
	if p.homogeneous {
		w, rest = rest[0], rest[1:]
	}
	if !assemble.Narrow(&p.mesh.Positions[i], values[0]/w, values[1]/w, values[2]/w, &p.origin) {
		p.mesh.Positions[i] = assemble.Lost
		p.damaged.Store(true)
		c.Warn(assemble.LostVertex, assemble.ErrLeftOut)
	}
	if p.hasNormals {
		if !assemble.UnitNormal(&p.mesh.Normals.Values[i], rest[0], rest[1], rest[2]) {
			c.Warn(assemble.RepairedNormal)
		}
		rest = rest[3:]
	}
	// Some programs add colours without the C in the keyword.
	if n-needed >= 3 {
		p.colors = append(assemble.Pad(p.colors, local, assemble.NoColor), assemble.Color(rest[0], rest[1], rest[2]))
	}
	return nil
}

func (p *parser) face(c *scan.Cursor) error {
	count, ok := c.Int()
	if !ok {
		return c.Expected("a face's number of corners")
	}
	if count < 0 {
		return fmt.Errorf("a face cannot have %d corners", count)
	}
	p.corners = p.corners[:0]
	for range count {
		index, ok := c.Int()
		if !ok {
			return c.Expected("a vertex index")
		}
		if index < 0 || index >= p.vertices {
			p.damaged.Store(true)
			c.Warn("vertex %d does not exist; the file has %d, numbered from 0; what uses it is %w",
				index, p.vertices, assemble.ErrLeftOut)
			index = int64(assemble.NoVertex)
		}
		p.corners = append(p.corners, uint32(index))
	}
	first := len(p.piece.Triangles)
	p.piece.Add(p.corners)
	// A single number would index a colour map, which is not in the file.
	var color [3]float64
	if c.Floats(color[:]) == len(color) {
		p.piece.Paint(first, assemble.Color(color[0], color[1], color[2]))
	}
	return nil
}
