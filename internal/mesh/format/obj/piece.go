package obj

import (
	"bytes"
	"unsafe"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/surface"
)

// The three lists that a face's corner indexes, in the order in which it names them.
const (
	positionList = iota
	uvList
	normalList
	lists
)

var listNames = [lists]string{"vertex", "texture coordinate", "normal"}

// A negative index in OBJ counts back from the latest vertex. A piece is parsed without knowing how many
// vertices come before it, so it stores such an index relative to its own start, for join to resolve. The
// range of a stored index tells which kind it is.
const (
	// An index below firstRelative counts from the start of the file.
	firstRelative = 1 << 31
	// From there on, it is relativeZero plus an offset from the start of the piece, which may be negative.
	relativeZero = 3 << 30
	// absent marks a corner that has no such attribute.
	absent = surface.NoNormal
	// farOut stands for an index that no file can have.
	farOut = firstRelative - 1
)

// piece is what one chunk of the file holds.
type piece struct {
	positions [][3]float32
	// colors is empty, or has an entry for each position.
	colors  [][4]float32
	uvs     [][2]float32
	normals [][3]float32

	// corners has the triangles' indices into each list. Once the piece is kept, a list that no
	// corner uses is nil, and one that repeats the position indices shares their storage.
	corners  [lists][][3]uint32
	polygons []assemble.Polygon
	lines    [][2]uint32
	points   []uint32

	events []event
	// relative says that some index is relative, and freeForm that a curve or surface was left out.
	relative, freeForm bool
	// unterminated says that the file ends in this piece, without a line end.
	unterminated bool
	// damaged says that a position is not finite.
	damaged bool
}

// event is a statement that changes what the following primitives belong to.
type event struct {
	kind eventKind
	name string
	// line and before count from the start of the piece.
	line   int
	before mesh.Counts
}

type eventKind uint8

const (
	objectEvent eventKind = iota
	groupEvent
	materialEvent
	libraryEvent
	smoothingEvent
)

func (p *piece) counts() mesh.Counts {
	return mesh.Counts{Triangles: len(p.corners[positionList]), Lines: len(p.lines), Points: len(p.points)}
}

func positionsOf(p *piece) [][3]float32 { return p.positions }
func uvsOf(p *piece) [][2]float32       { return p.uvs }
func normalsOf(p *piece) [][3]float32   { return p.normals }
func trianglesOf(p *piece) [][3]uint32  { return p.corners[positionList] }

// lengths says how many values the piece adds to each list.
func (p *piece) lengths() [lists]int { return [lists]int{len(p.positions), len(p.uvs), len(p.normals)} }

// empty makes p ready for the next chunk, keeping its storage.
func (p *piece) empty() {
	*p = piece{
		positions: p.positions[:0], colors: p.colors[:0], uvs: p.uvs[:0], normals: p.normals[:0],
		corners:  [lists][][3]uint32{p.corners[0][:0], p.corners[1][:0], p.corners[2][:0]},
		polygons: p.polygons[:0], lines: p.lines[:0], points: p.points[:0],
	}
}

// reserve returns a piece with room on the shelf for p's largest lists.
func (p *piece) reserve(shelf *assemble.Shelf) (room piece) {
	room.positions = assemble.Reserve(shelf, p.positions)
	room.uvs = assemble.Reserve(shelf, p.uvs)
	room.normals = assemble.Reserve(shelf, p.normals)
	room.corners[positionList] = assemble.Reserve(shelf, p.corners[positionList])
	return room
}

// keep returns a copy of p, in the room that reserve gave and otherwise on the shelf.
func (p *piece) keep(room piece, shelf *assemble.Shelf) piece {
	if len(p.colors) > 0 {
		p.colors = assemble.Pad(p.colors, len(p.positions), assemble.NoColor)
	}
	kept := piece{
		positions: room.positions, uvs: room.uvs, normals: room.normals, corners: room.corners,
		colors:   assemble.Keep(shelf, p.colors),
		polygons: assemble.Keep(shelf, p.polygons), lines: assemble.Keep(shelf, p.lines), points: assemble.Keep(shelf, p.points),
		events: p.events, relative: p.relative, freeForm: p.freeForm, unterminated: p.unterminated, damaged: p.damaged,
	}
	copy(kept.positions, p.positions)
	copy(kept.uvs, p.uvs)
	copy(kept.normals, p.normals)
	copy(kept.corners[positionList], p.corners[positionList])
	for list := uvList; list < lists; list++ {
		switch corners := mesh.Words(p.corners[list]); {
		case equal(corners, mesh.Words(p.corners[positionList])):
			kept.corners[list] = kept.corners[positionList]
		case corners[0] != absent || !equal(corners[1:], corners[:len(corners)-1]): // not all absent
			kept.corners[list] = assemble.Keep(shelf, p.corners[list])
		}
	}
	return kept
}

// equal is slices.Equal by way of bytes, which the runtime compares with vector instructions.
func equal(a, b []uint32) bool {
	view := func(s []uint32) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), 4*len(s)) }
	return bytes.Equal(view(a), view(b))
}

// repeatsPositions reports whether a kept piece indexes list exactly as it does the positions.
func (p *piece) repeatsPositions(list int, before [lists]int) bool {
	if len(p.corners[positionList]) == 0 {
		return true
	}
	shared := p.corners[list] != nil && &p.corners[list][0] == &p.corners[positionList][0]
	return shared && (!p.relative || before[list] == before[positionList])
}
