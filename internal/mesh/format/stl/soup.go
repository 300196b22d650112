package stl

import (
	"unsafe"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// soup turns a triangle soup into an indexed mesh. STL writes the three positions of every facet in full, so
// each vertex stands in the file about six times.
//
// The file is read in pieces, and each piece merges its own repeats while it is still in the processor's
// cache. The unmerged corners are therefore never all in memory. Only the vertices on a piece's rim can belong
// to another piece too, so only those are compared across the whole file.
type soup struct {
	team   parallel.Team
	shelf  *assemble.Shelf
	bowls  []*bowl
	pieces []soupPiece
	// corners may be made beforehand by a reader that knows their number.
	corners []uint32
}

type soupPiece struct {
	// inner vertices are surrounded by the piece's own triangles; outer ones may be shared with other pieces.
	inner, outer [][3]float32
	// indices has each corner's vertex, and places each vertex's index in inner, or outerPlace plus that in outer.
	indices, places []uint32
}

const outerPlace = 1 << 31

func newSoup(team parallel.Team, f *source.File, pieces int) *soup {
	return &soup{team, assemble.NewShelf(f.Size()), make([]*bowl, team.Workers()), make([]soupPiece, pieces), nil}
}

// begin returns an empty bowl, to which the worker adds corners.
func (s *soup) begin(worker int) *bowl {
	if s.bowls[worker] == nil {
		s.bowls[worker] = &bowl{}
	}
	b := s.bowls[worker]
	b.vertices, b.indices = b.vertices[:0], b.indices[:0]
	clear(b.recent[:])
	return b
}

// finish makes piece i of the bowl's corners, which may start or end within a facet.
func (s *soup) finish(b *bowl, i int) {
	b.sort(false)
	s.keep(b, i, assemble.Keep(s.shelf, b.indices))
}

// finishTriangles is finish for whole triangles whose indices are already in their place in s.corners.
func (s *soup) finishTriangles(b *bowl, i int) {
	b.sort(true)
	s.keep(b, i, b.indices)
}

func (s *soup) keep(b *bowl, i int, indices []uint32) {
	s.pieces[i] = soupPiece{assemble.Keep(s.shelf, b.inner), assemble.Keep(s.shelf, b.outer), indices, assemble.Keep(s.shelf, b.places)}
}

// inThrees views corners as triangles.
func inThrees(corners []uint32) [][3]uint32 {
	return unsafe.Slice((*[3]uint32)(unsafe.Pointer(unsafe.SliceData(corners))), len(corners)/3)
}

// weld returns the positions, inner ones first, and each corner's index.
func (s *soup) weld() (positions [][3]float32, corners []uint32) {
	shared, welded := surface.Weld(s.team, assemble.Join(s.team, s.pieces, func(p *soupPiece) [][3]float32 { return p.outer }))
	firstInner := assemble.Starts(s.pieces, func(p *soupPiece) int { return len(p.inner) })
	firstOuter := assemble.Starts(s.pieces, func(p *soupPiece) int { return len(p.outer) })
	firstCorner := assemble.Starts(s.pieces, func(p *soupPiece) int { return len(p.indices) })
	inner := firstInner[len(s.pieces)]
	positions, corners = alloc.Make[[3]float32](inner+len(shared)), alloc.Reuse(s.corners, firstCorner[len(s.pieces)])
	copy(positions[inner:], shared)
	_ = s.team.Each(len(s.pieces), func(_, i int) {
		p := &s.pieces[i]
		copy(positions[firstInner[i]:], p.inner)
		for vertex, place := range p.places {
			if p.places[vertex] = uint32(firstInner[i]) + place; place >= outerPlace {
				p.places[vertex] = uint32(inner) + welded[firstOuter[i]+int(place-outerPlace)]
			}
		}
		to, places := corners[firstCorner[i]:], p.places
		for k, vertex := range p.indices {
			to[k] = places[vertex]
		}
	})
	return positions, corners
}
