// Package obj reads Wavefront OBJ files and their MTL material libraries.
//
// Workers parse chunks of the text into pieces, knowing nothing of the other chunks. The pieces
// are then joined, also in parallel, which resolves relative indices and cuts polygons.
// They are shelved in file order, so most files need no copy to join their lists.
package obj

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// reader holds one file on its way from text to mesh.
type reader struct {
	loader *source.Loader
	file   *source.File
	text   *scan.Text
	pieces []piece
	mesh   *mesh.Mesh
	// inPlace says that the pieces of each large list lie end to end on their shelf, as when a file gives one
	// list after another. The mesh then takes them where they are. Doing so for only some would hold on to the rest.
	inPlace bool
	// damaged says that a position or an index was bad.
	damaged bool
}

// Read loads an OBJ file with the materials and textures that it uses.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	f, err := f.Text()
	if err != nil {
		return nil, err
	}
	r := &reader{loader: l, file: f, text: scan.NewText(l, f, 0, 1), mesh: &mesh.Mesh{}}
	if r.mesh.Origin, err = assemble.Recentred(l.Team, r.parse); err != nil {
		return nil, err
	}
	r.text.Report()
	if err := r.join(); err != nil {
		return nil, err
	}
	if err := r.drawBareVertices(); err != nil {
		return nil, err
	}
	layout := r.layOut()
	r.pieces = nil // lets their memory go before normals and textures need more
	r.dress(layout)
	triangles := len(r.mesh.Triangles)
	var damage assemble.Damage
	if r.damaged {
		damage = assemble.DropDamaged(r.mesh)
	}
	assemble.FillGlass(r.mesh)
	assemble.CompleteNormals(l.Team, r.mesh, func() []uint32 {
		return assemble.Without(layout.smoothingGroups(triangles), damage.Triangles)
	})
	model := assemble.Model(f, r.mesh)
	model.Objects = layout.objects.names
	return model, l.Err()
}

// parse turns every chunk into a piece, and returns all the positions.
func (r *reader) parse(origin camtrans.Vec3) ([][3]float32, error) {
	r.pieces = make([]piece, r.text.Chunks())
	parsers := make([]*parser, r.loader.Team.Workers())
	mainShelf, sideShelf := assemble.NewShelf(r.file.Size()), assemble.NewShelf(r.file.Size()/2)
	tally := r.loader.NewTally(r.file)
	err := r.text.Each(func(worker, chunk int, c *scan.Cursor) error {
		if parsers[worker] == nil {
			parsers[worker] = &parser{origin: origin}
		}
		p := parsers[worker]
		if err := p.parse(c); err != nil {
			return err
		}
		counts := p.counts()
		if err := tally.Add(counts.Triangles + counts.Lines + counts.Points); err != nil {
			return err
		}
		var room piece
		r.text.InOrder(chunk, func() { room = p.reserve(mainShelf) })
		r.pieces[chunk] = p.keep(room, sideShelf)
		return nil
	})
	if err != nil {
		return nil, err
	}
	r.inPlace = adjoins(r, positionsOf) && adjoins(r, uvsOf) && adjoins(r, normalsOf) && adjoins(r, trianglesOf)
	r.mesh.Positions = joined(r, positionsOf)
	return r.mesh.Positions, nil
}

// drawBareVertices makes a point cloud of a file without faces, lines or points, unless its
// vertices only control surfaces that are not drawn.
func (r *reader) drawBareVertices() error {
	m := r.mesh
	if len(m.Triangles)+len(m.Lines)+len(m.Points) > 0 {
		return nil
	}
	if slices.ContainsFunc(r.pieces, func(p piece) bool { return p.freeForm }) {
		return r.file.Fault(source.Unsupported(
			"it holds only free-form curves or surfaces (NURBS), which are not read; export it again as a polygon mesh"))
	}
	// Faces come last in a file, so one that was cut off early looks like a point cloud. These signs give it
	// away.
	total := r.extents()[len(r.pieces)].total
	if total[uvList] > 0 || (total[normalList] > 0 && total[normalList] != total[positionList]) {
		if slices.ContainsFunc(r.pieces, func(p piece) bool { return p.unterminated }) {
			return r.file.Errorf(r.text.LastLine(), "the file is cut off before its faces")
		}
		r.loader.Warn(r.file, 0, "it has normals or texture coordinates for faces, but no faces, so it may be cut off; its vertices are drawn as points")
	}
	assemble.PointsIfBare(m)
	return nil
}
