package stl

import (
	"math"
	"unsafe"

	"softrender/internal/bigslice"
	"softrender/internal/mesh/assemble"
	"softrender/internal/mesh/surface"
	"softrender/internal/parallel"
	"softrender/internal/source"
)

// soup gathers corners, which STL repeats for every facet, into shared vertices. Each piece
// sheds most of its repeats while it is still in the cache, so the corners are never all in memory.
type soup struct {
	pool   parallel.Pool
	shelf  *assemble.Shelf
	bowls  []*bowl
	pieces []soupPiece
}

type soupPiece struct {
	positions [][3]float32
	// indices has the place in positions of each corner.
	indices []uint32
}

const recentBits = 13

// bowl is one worker's piece in the making.
type bowl struct {
	corners [][3]float32
	soupPiece
	// recent holds, by hash, the place of the last position seen.
	recent [1 << recentBits]uint32
}

func newSoup(pool parallel.Pool, f *source.File, pieces int) *soup {
	return &soup{pool, assemble.NewShelf(f.Size()), make([]*bowl, pool.Workers()), make([]soupPiece, pieces)}
}

// begin returns an empty bowl, to whose corners the worker appends.
func (s *soup) begin(worker int) *bowl {
	if s.bowls[worker] == nil {
		s.bowls[worker] = &bowl{}
	}
	b := s.bowls[worker]
	b.corners = b.corners[:0]
	return b
}

// finish makes piece i of the bowl's corners.
func (s *soup) finish(b *bowl, i int) soupPiece {
	b.dropRepeats()
	s.pieces[i] = soupPiece{assemble.Keep(s.shelf, b.positions), assemble.Keep(s.shelf, b.indices)}
	return s.pieces[i]
}

// dropRepeats may miss some, which the final weld then finds.
func (b *bowl) dropRepeats() {
	positions, indices := bigslice.Reuse(b.positions, len(b.corners)), bigslice.Reuse(b.indices, len(b.corners))
	clear(b.recent[:])
	count := uint32(0)
	for i := range b.corners {
		p := &b.corners[i]
		x, y, z := math.Float32bits(p[0]), math.Float32bits(p[1]), math.Float32bits(p[2])
		slot := &b.recent[(x*0x9e3779b1+y*0x85ebca77+z*0xc2b2ae3d)>>(32-recentBits)]
		// Hits and misses alternate unpredictably, so this is written to compile without branches.
		positions[count] = *p
		place := *slot
		seen := &positions[place]
		differs := (math.Float32bits(seen[0]) ^ x) | (math.Float32bits(seen[1]) ^ y) | (math.Float32bits(seen[2]) ^ z)
		if differs != 0 {
			place = count
		}
		*slot, indices[i] = place, place
		count = max(count, place+1)
	}
	b.positions, b.indices = positions[:count], indices
}

// inThrees views corners as triangles.
func inThrees(corners []uint32) [][3]uint32 {
	return unsafe.Slice((*[3]uint32)(unsafe.Pointer(unsafe.SliceData(corners))), len(corners)/3)
}

// weld returns the distinct positions in order of first use, and each corner's index.
func (s *soup) weld() (positions [][3]float32, corners []uint32) {
	positions, welded := surface.Weld(s.pool, assemble.Join(s.pool, s.pieces, func(p *soupPiece) [][3]float32 { return p.positions }))
	firstPositions := assemble.Starts(s.pieces, func(p *soupPiece) int { return len(p.positions) })
	firstCorners := assemble.Starts(s.pieces, func(p *soupPiece) int { return len(p.indices) })
	corners = bigslice.Make[uint32](firstCorners[len(s.pieces)])
	_ = s.pool.Each(len(s.pieces), func(_, i int) {
		from, to := welded[firstPositions[i]:], corners[firstCorners[i]:]
		for k, index := range s.pieces[i].indices {
			to[k] = from[index]
		}
	})
	return positions, corners
}
