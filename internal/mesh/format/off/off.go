// Package off reads Geomview's Object File Format, as text.
package off

import (
	"sync/atomic"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

type reader struct {
	header
	loader *source.Loader
	file   *source.File
	text   *scan.Text
	// firstRows has the number of each chunk's first row.
	firstRows []int64
	mesh      *mesh.Mesh
	origin    camtrans.Vec3
	pieces    []assemble.Faces
	// vertexColors has a piece for each chunk, which is empty if none of its vertices has a colour.
	vertexColors [][][4]float32
	// damaged says that a position or an index was bad.
	damaged atomic.Bool
}

// Read loads an OFF file.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	f, err := f.Text()
	if err != nil {
		return nil, err
	}
	r := &reader{loader: l, file: f, text: scan.NewText(l, f, 0, 1), mesh: &mesh.Mesh{}}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	m := r.mesh
	m.Positions = alloc.Make[[3]float32](int(r.vertices))
	if r.hasNormals {
		m.Normals.Values = alloc.Make[[3]float32](int(r.vertices))
	}
	if m.Origin, err = assemble.Recentred(l.Team, r.parse); err != nil {
		return nil, err
	}
	r.text.Report()
	r.paint(assemble.JoinFaces(l.Team, m, r.pieces))
	assemble.PointsIfBare(m)
	if r.damaged.Load() {
		assemble.DropDamaged(m)
	}
	assemble.CompleteNormals(l.Team, m, nil)
	return assemble.Model(f, m), l.Err()
}

// readHeader also holds its counts against the rows that the file has.
func (r *reader) readHeader() (err error) {
	if r.firstRows, err = r.text.CountRows(); err != nil {
		return err
	}
	if r.firstRows[r.text.Chunks()] == 0 {
		return r.file.Errorf(0, "the file is empty")
	}
	if err := r.text.One(0, r.header.parse); err != nil {
		return err
	}
	if r.text, r.firstRows, err = r.text.Reflow(r.firstRows, r.tables()); err != nil {
		return err
	}
	if rows := r.firstRows[r.text.Chunks()] - r.rows; r.vertices+r.faces > rows {
		return r.file.Errorf(r.text.LastLine(), "the file is cut off: its header counts %d vertices and %d faces, but only %d lines follow",
			r.vertices, r.faces, rows)
	}
	if r.faces == 0 {
		return r.loader.CheckTriangles(r.file, r.vertices)
	}
	return nil
}

func (r *reader) parse(origin camtrans.Vec3) ([][3]float32, error) {
	r.origin = origin
	r.pieces, r.vertexColors = make([]assemble.Faces, r.text.Chunks()), make([][][4]float32, r.text.Chunks())
	parsers := make([]*parser, r.loader.Team.Workers())
	shelf, tally := assemble.NewShelf(r.file.Size()), r.loader.NewTally(r.file)
	return r.mesh.Positions, r.text.Each(func(worker, chunk int, c *scan.Cursor) error {
		if parsers[worker] == nil {
			parsers[worker] = &parser{reader: r}
		}
		p := parsers[worker]
		if err := p.parseRows(c, r.firstRows[chunk]-r.rows); err != nil {
			return err
		}
		r.pieces[chunk], r.vertexColors[chunk] = p.piece.Keep(shelf), assemble.Keep(shelf, p.colors)
		return tally.Add(p.piece.Primitives())
	})
}

// paint gives the mesh the faces' colours if it has any, and otherwise the vertices'.
func (r *reader) paint(faceColors [][4]float32) {
	team, colors := r.loader.Team, faceColors
	if colors != nil {
		r.mesh.Colors = assemble.PerTriangle(team, colors)
	} else {
		for chunk, piece := range r.vertexColors {
			if len(piece) > 0 {
				colors = assemble.Pad(colors, len(r.mesh.Positions), assemble.NoColor)
				copy(colors[max(r.firstRows[chunk]-r.rows, 0):], piece)
			}
		}
		r.mesh.Colors.Values = colors
	}
	assemble.DecodeColors(team, colors, assemble.FullScale(team, colors), assemble.Unpainted)
}
