package obj

import (
	"math/bits"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/simd"
)

// Nearly all of a file is long stretches of v, vt, vn and f lines in a few ordinary forms. Assembly reads
// such lines in batches, and stops before any line that is unusual or that could give a warning or an error.
// The general parser takes that one, and all lines where there is no assembly. Both give the same piece.

const (
	// The assembly reads up to lookBack bytes before a line, and lookAhead from any place in it.
	// Staying that far short of the end also leaves out a last line that is cut off.
	lookBack, lookAhead = 16, 66
	// A batch holds about batchSize numbers or corners, which keeps it in the first-level cache.
	// The assembly checks for room once in 64 bytes of text, and so needs batchRoom.
	batchSize = 512
	batchRoom = batchSize + 64
	// longestPause is the most lines that are left to the general parser after attempts that read nothing.
	longestPause = 63
)

// vertexBatch holds the numbers of some v, vt and vn lines.
type vertexBatch struct {
	numbers [batchRoom]float64
	digits  [batchRoom][16]byte //nolint:unused // it is the assembly's working memory
	// Each line has the second letter of its keyword, and a count of at least three numbers, or two for vt.
	lines [batchRoom / 2]struct{ letter, count uint16 }
}

// faceBatch holds the corners of some f lines.
type faceBatch struct {
	// tails has the eight bytes of text that end with each index, or with no digit where it is missing.
	tails [lists][batchRoom]uint64
	// indices has the digits of each tail as a number, less 1. That makes a missing index absent.
	indices [lists][batchRoom]uint32
	// Each line has a count of at least three corners.
	counts [batchRoom / 3]uint16
	// signs is zero unless some index may be negative.
	signs uint64
}

// bulk is a parser's state for reading batches.
type bulk struct {
	vertices                   vertexBatch
	faces                      faceBatch
	vertexPattern, facePattern pattern
	// No attempt is made before the line numbered resume. The pause doubles with each one in vain,
	// so that a file in an unusual form costs little more than it would without them.
	resume, pause int
}

// readBatch reads ordinary lines at the cursor, and reports whether there were any.
func (p *parser) readBatch(c *scan.Cursor) bool {
	if !simd.AVX2 || c.Line < p.resume || c.At < lookBack || p.extent != nil {
		return false
	}
	var lines int
	switch c.Data[c.At] {
	case 'v':
		lines = p.readVertices(c)
	case 'f':
		lines = p.readFaces(c)
	default:
		return false
	}
	if lines == 0 {
		p.resume, p.pause = c.Line+p.pause, min(2*p.pause+1, longestPause)
		return false
	}
	c.Line, p.pause = c.Line+lines, 0
	return true
}

func (p *parser) readVertices(c *scan.Cursor) (lines int) {
	if p.vertexPattern.used != 0 {
		c.At, lines = matchVertices(&p.vertices, &p.vertexPattern, &c.Data[0], c.At, c.End-lookAhead)
	}
	if lines == 0 {
		c.At, lines = scanVertices(&p.vertices, &c.Data[0], c.At, c.End-lookAhead)
		p.vertexPattern.follow(c, lines)
	}
	p.addVertices(lines)
	return lines
}

func (p *parser) readFaces(c *scan.Cursor) (lines int) {
	b := &p.faces
	if p.facePattern.used != 0 {
		if c.At, lines = matchFaces(b, &p.facePattern, &c.Data[0], c.At, c.End-lookAhead); lines > 0 {
			p.addFaces(lines, lines*p.facePattern.count)
			return lines
		}
	}
	var corners int
	if c.At, lines, corners = scanFaces(b, &c.Data[0], c.At, c.End-lookAhead); lines == 0 {
		return 0
	}
	p.facePattern.follow(c, lines)
	for list := range lists {
		convertTails(&b.indices[list][0], &b.tails[list][0], corners)
		if b.signs != 0 {
			p.applySigns(list, b.indices[list][:corners], b.tails[list][:])
		}
	}
	p.addFaces(lines, corners)
	return lines
}

// addVertices checks no value, because a number of 15 digits is too small to overflow.
func (p *parser) addVertices(lines int) {
	for numbers, left := p.vertices.numbers[:], p.vertices.lines[:lines]; len(left) > 0; {
		n, count := 1, int(left[0].count)
		for n < len(left) && left[n] == left[0] {
			n++
		}
		switch left[0].letter {
		case 'n':
			for i, normals := 0, extend(&p.normals, n); i < len(normals); i++ {
				v := (*[3]float64)(numbers[i*count:])
				assemble.UnitNormal(&normals[i], v[0], v[1], v[2])
			}
		case 't':
			for i, uvs := 0, extend(&p.uvs, n); i < len(uvs); i++ {
				assemble.UV(&uvs[i], numbers[i*count], numbers[i*count+1])
			}
		default:
			for i := 0; i < n && count >= 6; i++ {
				p.setColor(len(p.positions)+i, numbers[i*count+3:])
			}
			for i, positions := 0, extend(&p.positions, n); i < len(positions); i++ {
				v := (*[3]float64)(numbers[i*count:])
				assemble.Narrow(&positions[i], v[0], v[1], v[2], &p.origin)
			}
		}
		numbers, left = numbers[n*count:], left[n:]
	}
}

// extend lengthens a list, and returns the new elements for the caller to fill in.
func extend[T any](list *[]T, n int) []T {
	first := len(*list)
	if first+n > cap(*list) {
		*list = slices.Grow(*list, 2*first+n) // in smaller steps, it would leave much more garbage
	}
	*list = (*list)[:first+n]
	return (*list)[first:]
}

func (p *parser) addFaces(lines, corners int) {
	b := &p.faces
	first, triangles := len(p.corners[positionList]), corners-2*lines
	for list := range lists {
		if added := extend(&p.corners[list], triangles); triangles == lines {
			copy(mesh.Words(added), b.indices[list][:])
		} else {
			fillFans(added, b.indices[list][:], b.counts[:lines])
		}
	}
	for i := 0; i < lines && triangles > lines; i++ {
		count := int(b.counts[i])
		if count > 3 {
			p.polygons = append(p.polygons, assemble.Polygon{First: uint32(first), Corners: uint32(count)})
		}
		first += count - 2
	}
}

// applySigns makes relative each index whose digits follow a minus sign.
func (p *parser) applySigns(list int, indices []uint32, tails []uint64) {
	const digitBits = 0x10101010_10101010 // set in a digit, and clear in a space, a slash or a minus sign
	for i, index := range indices {
		if tail := tails[i]; tail<<(bits.LeadingZeros64(^tail&digitBits)&^7)>>56 == '-' {
			indices[i] = p.index(list, -int64(index+1))
		}
	}
}

// fillFans cuts polygons with the given counts of corners into triangles.
func fillFans(triangles [][3]uint32, corners []uint32, counts []uint16) {
	at := 0
	for _, count := range counts {
		for i := 2; i < int(count); i, at = i+1, at+1 {
			t := &triangles[at]
			t[0], t[1], t[2] = corners[0], corners[i-1], corners[i]
		}
		corners = corners[count:]
	}
}
