package fbx

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"softrender/internal/mesh/format/source"
)

// Magic starts a binary file. A zero byte, ^Z, a flag for big-endian numbers and the version follow it.
const Magic = "Kaydara FBX Binary  "

const (
	headerSize = len(Magic) + 3 + 4
	// From this version on, the three numbers in a record's header have 64 bits.
	firstWideVersion = 7500
)

var errCutOff = errors.New("the file is cut off")

type binaryParser struct {
	*tree
	data []byte
	// wordSize is the size of each number in a record's header.
	wordSize int
}

func (t *tree) parseBinary(data []byte) (root *record, version int, err error) {
	if len(data) < headerSize {
		return nil, 0, fmt.Errorf("%w in its header", errCutOff)
	}
	if data[len(Magic)+2] != 0 {
		return nil, 0, source.Unsupported("it is a big-endian FBX file, which is not read; export it again")
	}
	version = int(binary.LittleEndian.Uint32(data[headerSize-4:]))
	p := &binaryParser{tree: t, data: data, wordSize: 4}
	if version >= firstWideVersion {
		p.wordSize = 8
	}
	children, err := p.list(headerSize, len(data), 0)
	return &record{children: children}, version, err
}

// list reads records up to a header of zeros. A nested list may also just stop at its end.
//
// A header holds the offset of the record's end, the number of its values and their length in bytes.
// Then come its name after a byte of length, the values, and its children.
func (p *binaryParser) list(at, end, depth int) ([]record, error) {
	if err := p.checkDepth(depth); err != nil {
		return nil, err
	}
	mark := len(p.open)
	for at < end || depth == 0 {
		nameAt := at + 3*p.wordSize + 1
		if nameAt > end {
			return nil, p.overrun(at, depth)
		}
		next, length := p.word(at), p.word(at+2*p.wordSize)
		if next == 0 {
			break
		}
		if next > uint64(end) {
			return nil, p.overrun(at, depth)
		}
		valuesAt := nameAt + int(p.data[nameAt-1])
		if length > next || uint64(valuesAt)+length > next {
			return nil, fmt.Errorf("the record at byte %d is damaged: it ends before its values do", at)
		}
		childrenAt := valuesAt + int(length)
		children, err := p.list(childrenAt, int(next), depth+1)
		if err != nil {
			return nil, err
		}
		read := record{name: view(p.data[nameAt:valuesAt]), raw: p.data[valuesAt:childrenAt], children: children}
		if err := p.add(read); err != nil {
			return nil, err
		}
		at = int(next)
	}
	return p.close(mark), nil
}

func (p *binaryParser) overrun(at, depth int) error {
	if depth == 0 {
		return fmt.Errorf("%w in the record at byte %d", errCutOff, at)
	}
	return fmt.Errorf("the record at byte %d is damaged: it ends after the one that holds it", at)
}

func (p *binaryParser) word(at int) uint64 {
	if p.wordSize == 8 {
		return binary.LittleEndian.Uint64(p.data[at:])
	}
	return uint64(binary.LittleEndian.Uint32(p.data[at:]))
}

// scalarSize is the size of a number, by the letter of its type. An array's letter is its elements' in lower case.
func scalarSize(kind byte) int {
	switch kind {
	case 'C', 'B', 'Z':
		return 1
	case 'Y':
		return 2
	case 'I', 'F':
		return 4
	case 'D', 'L':
		return 8
	}
	return 0
}

// nextBinaryValue finds none at an array, or at anything damaged.
func nextBinaryValue(data []byte) (v value, rest []byte, found bool) {
	kind, data := data[0], data[1:]
	if size := scalarSize(kind); size > 0 && size <= len(data) {
		return binaryScalar(kind, data), data[size:], true
	}
	if kind != 'S' && kind != 'R' || len(data) < 4 {
		return value{}, nil, false
	}
	length, data := binary.LittleEndian.Uint32(data), data[4:]
	if int64(length) > int64(len(data)) {
		return value{}, nil, false
	}
	return value{text: view(data[:length])}, data[length:], true
}

func binaryScalar(kind byte, data []byte) value {
	var whole int64
	switch kind {
	case 'F':
		return value{number: float64(math.Float32frombits(binary.LittleEndian.Uint32(data))), isNumber: true}
	case 'D':
		return value{number: math.Float64frombits(binary.LittleEndian.Uint64(data)), isNumber: true}
	case 'Y':
		whole = int64(int16(binary.LittleEndian.Uint16(data)))
	case 'I':
		whole = int64(int32(binary.LittleEndian.Uint32(data)))
	case 'L':
		whole = int64(binary.LittleEndian.Uint64(data))
	default:
		// A single byte is a flag, or a letter that a text file would write without quotes.
		if data[0] >= 'A' {
			return value{text: view(data[:1])}
		}
		whole = int64(data[0])
	}
	return value{number: float64(whole), whole: whole, isNumber: true}
}
