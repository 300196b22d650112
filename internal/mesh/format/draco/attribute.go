package draco

import (
	"encoding/binary"
	"math"
)

// Kind is what an attribute means. In glTF its ID says that instead.
type Kind uint8

// The kinds that bear on a picture.
const (
	Position Kind = iota
	Normal
	Color
	TexCoord
)

// Type is the type of an attribute's numbers.
type Type uint8

// The types.
const (
	Int8 Type = iota + 1
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
	Bool
)

// Size is in bytes, and 0 for a type that does not exist.
func (t Type) Size() int {
	if t > Bool {
		return 0
	}
	return int([...]uint8{0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 1}[t])
}

// Attribute is Width numbers for each point.
type Attribute struct {
	Kind  Kind
	ID    uint32
	Type  Type
	Width int
	// Normalized says that integers stand for fractions of their type's range.
	Normalized bool
	// Data is packed and little-endian, in the order of the points.
	Data []byte

	coding byte
	// integers are the values as they are coded, in their stored order.
	integers []int32
	// valueOfPoint gives each point's place in that order. It is nil where the two orders are the same.
	valueOfPoint []int32
}

// Find returns the first attribute that matches, or nil.
func (g *Geometry) Find(matches func(*Attribute) bool) *Attribute {
	for _, a := range g.Attributes {
		if matches(a) {
			return a
		}
	}
	return nil
}

// Number returns one of a point's numbers, without normalizing it.
func (a *Attribute) Number(point, component int) float64 {
	le := binary.LittleEndian
	switch at := a.Data[(point*a.Width+component)*a.Type.Size():]; a.Type {
	case Float32:
		return float64(math.Float32frombits(le.Uint32(at)))
	case Float64:
		return math.Float64frombits(le.Uint64(at))
	case Int8:
		return float64(int8(at[0]))
	case Int16:
		return float64(int16(le.Uint16(at)))
	case Uint16:
		return float64(le.Uint16(at))
	case Int32:
		return float64(int32(le.Uint32(at)))
	case Uint32:
		return float64(le.Uint32(at))
	case Int64:
		return float64(int64(le.Uint64(at)))
	case Uint64:
		return float64(le.Uint64(at))
	default:
		return float64(at[0])
	}
}

// storeIntegers fills Data with the low bytes of each integer.
func (a *Attribute) storeIntegers() {
	size := a.Type.Size()
	a.Data = make([]byte, size*len(a.integers))
	for i, value := range a.integers {
		for k := range size {
			a.Data[i*size+k] = byte(value >> (8 * k))
		}
	}
}

// quantization is a cubic grid over an attribute's bounds.
type quantization struct {
	origin []float32
	step   float32
}

func (c *cursor) readQuantization(width int) quantization {
	q := quantization{origin: make([]float32, width)}
	for i := range q.origin {
		q.origin[i] = c.float32()
	}
	extent, bits := c.float32(), c.byte()
	if bits < 1 || bits > 31 {
		c.fail("an attribute is quantized to %d bits", bits)
	}
	q.step = extent / float32(uint32(1)<<bits-1)
	return q
}

// storeQuantized fills Data with the grid's point for each tuple of integers.
func (a *Attribute) storeQuantized(q quantization) {
	a.Data = make([]byte, 4*len(a.integers))
	for i := 0; i < len(a.integers); i += a.Width {
		for k, origin := range q.origin {
			putFloat(a.Data, i+k, float32(float32(a.integers[i+k])*q.step)+origin)
		}
	}
}

func putFloat(data []byte, index int, value float32) {
	binary.LittleEndian.PutUint32(data[4*index:], math.Float32bits(value))
}

// spread takes Data from the stored order to that of the points.
func (a *Attribute) spread() {
	if a.valueOfPoint == nil {
		return
	}
	size := a.Width * a.Type.Size()
	stored := a.Data
	a.Data = make([]byte, size*len(a.valueOfPoint))
	for point, value := range a.valueOfPoint {
		copy(a.Data[point*size:][:size], stored[int(value)*size:])
	}
}
