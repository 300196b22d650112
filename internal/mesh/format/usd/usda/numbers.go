package usda

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// kind describes a numeric type. Its precision is 'i', 'f' or 'd', for the slices of layer.Numbers.
type kind struct {
	precision  byte
	width      int
	quaternion bool
}

// numberType takes apart a name such as "int", "float3", "texCoord2h" or "matrix4d".
func numberType(name string) (k kind, numeric bool) {
	switch name {
	case "bool", "uchar", "int", "uint":
		return kind{precision: 'i', width: 1}, true
	case "half", "float":
		return kind{precision: 'f', width: 1}, true
	case "double", "timecode", "int64", "uint64":
		return kind{precision: 'd', width: 1}, true
	case "quath", "quatf", "quatd":
		return kind{precision: 'd', width: 4, quaternion: true}, true
	}
	digit := strings.IndexAny(name, "234")
	if digit < 0 {
		return k, false
	}
	k = kind{precision: 'f', width: int(name[digit] - '0')}
	switch name[:digit] {
	case "int":
		k.precision = 'i'
	case "double":
		k.precision = 'd'
	case "matrix", "frame":
		k.width *= k.width
	case "half", "float", "point", "normal", "vector", "color", "texCoord":
	default:
		return k, false
	}
	if name[digit+1:] == "d" {
		k.precision = 'd'
	}
	return k, true
}

// numbers finds the end of a numeric value, and leaves its parsing for when it is used.
func (p *parser) numbers(k kind) *layer.Value {
	opening := p.peek()
	from := p.at
	switch opening {
	case '[':
		// Without comments, the first closing bracket is the right one, and searching for that is far quicker.
		length := bytes.IndexByte(p.text[from:], ']')
		if length > 0 && !hasComment(p.text[from:from+length]) {
			p.at += length + 1
			break
		}
		p.skipGroup()
	case '(':
		p.skipGroup()
	default:
		p.word("a number")
	}
	to := p.at
	return layer.Deferred(func(team parallel.Team) (any, error) { return p.parseNumbers(team, k, from, to) })
}

func hasComment(text []byte) bool {
	return bytes.IndexByte(text, '#') >= 0 || bytes.IndexByte(text, '/') >= 0
}

// withoutComments returns a copy of text that has spaces in their place.
func withoutComments(text []byte) []byte {
	blanked := bytes.Repeat([]byte(" "), len(text))
	for p := (parser{text: text}); p.more(); p.at++ {
		blanked[p.at] = text[p.at]
	}
	return blanked
}

func (p *parser) parseNumbers(team parallel.Team, k kind, from, to int) (any, error) {
	text := p.text[from:to]
	if hasComment(text) {
		text = withoutComments(text)
	}
	pieces, room := split(text)
	if err := p.loader.CheckMemory(p.file, "its arrays", 8*int64(room)); err != nil {
		return nil, err
	}
	n := layer.Numbers{Width: k.width}
	var count, faultAt int
	switch k.precision {
	case 'i':
		n.Ints, faultAt = parsePieces(team, text, pieces, room, parseInts)
		count = len(n.Ints)
	case 'f':
		n.Singles, faultAt = parsePieces(team, text, pieces, room, parseFloats[float32])
		count = len(n.Singles)
	default:
		n.Doubles, faultAt = parsePieces(team, text, pieces, room, parseFloats[float64])
		count = len(n.Doubles)
	}
	if faultAt >= 0 {
		at := parser{file: p.file, text: p.text, at: from + faultAt}
		at.expected("a number, or a comma between two")
		return nil, cmp.Or(team.Err(), at.err)
	}
	if count%k.width != 0 || k.width > 1 && k.width < 4 && bytes.Count(text, []byte("("))*k.width != count {
		return nil, cmp.Or(team.Err(), p.errorAt(from, "a value does not have the %d numbers of its type", k.width))
	}
	if k.quaternion {
		for q := range slices.Chunk(n.Doubles, 4) {
			q[0], q[1], q[2], q[3] = q[1], q[2], q[3], q[0] // the text has the real part first
		}
	}
	return n, team.Err()
}

// piece is a stretch of an array's text, and the room in the result for as many numbers as its commas allow.
type piece struct {
	from, to        int
	first, room     int
	parsed, faultAt int
}

// split cuts text after commas, into pieces that can be parsed apart.
func split(text []byte) (pieces []piece, room int) {
	const size = 128 << 10
	for from := 0; from < len(text); {
		to := min(from+size, len(text))
		if comma := bytes.IndexByte(text[to:], ','); comma >= 0 {
			to += comma + 1
		} else {
			to = len(text)
		}
		count := bytes.Count(text[from:to-1], []byte(",")) + 1
		pieces = append(pieces, piece{from: from, to: to, first: room, room: count, faultAt: -1})
		from, room = to, room+count
	}
	return pieces, room
}

// parsePieces returns all the numbers, or else the offset of the first fault, which is otherwise -1.
func parsePieces[T any](
	team parallel.Team, text []byte, pieces []piece, room int, parse func([]byte, []T) (count, faultAt int),
) ([]T, int) {
	values := alloc.Make[T](room)
	_ = team.Each(len(pieces), func(_, i int) { // the caller asks the team whether it stopped
		p := &pieces[i]
		p.parsed, p.faultAt = parse(text[p.from:p.to], values[p.first:][:p.room])
	})
	count := 0
	for _, p := range pieces {
		if p.faultAt >= 0 {
			return nil, p.from + p.faultAt
		}
		if count != p.first {
			copy(values[count:], values[p.first:][:p.parsed])
		}
		count += p.parsed
	}
	return values[:count], -1
}
