package stl

import (
	"cmp"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
)

// builder follows the marks through the file to make facets and solids of the corners.
type builder struct {
	*textReader
	mesh    *mesh.Mesh
	corners []uint32
	faces   assemble.Faces
	objects []string

	name             string
	used             int
	inFacet, inSolid bool
}

func (b *builder) build() error {
	b.faces.Triangles = alloc.Make[[3]uint32](len(b.corners) / 3)[:0]
	firstLines, firstCorner := b.text.FirstLines(), 0
	for chunk, marks := range b.marks {
		for _, m := range marks {
			m.corners, m.line = firstCorner+m.corners, firstLines[chunk]+m.line
			if err := b.follow(m); err != nil {
				return err
			}
		}
		firstCorner += len(b.soup.pieces[chunk].indices)
	}
	lastLine := b.text.LastLine()
	if b.inFacet || b.used < len(b.corners) {
		return b.file.Errorf(lastLine, "the file is cut off in the middle of a facet")
	}
	if b.inSolid {
		b.loader.Warn(b.file, lastLine, "there is no endsolid, so the file may be cut off")
	}
	b.endSolid()
	b.mesh.Triangles = b.faces.Triangles
	new(assemble.Cutter).Cut(b.mesh.Positions, b.faces.Polygons, b.mesh.Triangles)
	return nil
}

func (b *builder) follow(m mark) error {
	// Any mark ends a facet, as some programs leave out endfacet.
	switch corners := b.corners[b.used:m.corners]; {
	case m.kind == trianglesEnd:
		b.faces.Triangles = append(b.faces.Triangles, inThrees(corners)...)
	case len(corners) >= 3:
		b.faces.Add(corners)
	case len(corners) > 0 || b.inFacet:
		return b.file.Errorf(m.line, "a facet has %d vertices instead of 3", len(corners))
	}
	b.used, b.inFacet = m.corners, m.kind == facetStart
	if m.kind == solidStart || m.kind == solidEnd {
		b.endSolid()
		b.name, b.inSolid = cmp.Or(m.name, assemble.Name(b.file)), m.kind == solidStart
	}
	return nil
}

// endSolid makes an object of the facets since the last one, if there are any.
func (b *builder) endSolid() {
	m := b.mesh
	m.TriangleParts = assemble.Extend(m.TriangleParts, mesh.Part{End: len(b.faces.Triangles), Object: len(b.objects)})
	if len(m.TriangleParts) > len(b.objects) {
		b.objects = append(b.objects, b.name)
	}
}
