package ply

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"softrender/internal/mesh/format/scan"
)

// scalar is the type of a value.
type scalar uint8

const (
	none scalar = iota
	i8
	u8
	i16
	u16
	i32
	u32
	i64
	u64
	f32
	f64
)

var scalars = [...]struct {
	names [2]string
	size  int
}{
	i8: {[2]string{"char", "int8"}, 1}, u8: {[2]string{"uchar", "uint8"}, 1},
	i16: {[2]string{"short", "int16"}, 2}, u16: {[2]string{"ushort", "uint16"}, 2},
	i32: {[2]string{"int", "int32"}, 4}, u32: {[2]string{"uint", "uint32"}, 4},
	i64: {[2]string{"long", "int64"}, 8}, u64: {[2]string{"ulong", "uint64"}, 8},
	f32: {[2]string{"float", "float32"}, 4}, f64: {[2]string{"double", "float64"}, 8},
}

func scalarNamed(name []byte) (scalar, error) {
	for s := i8; s <= f64; s++ {
		if slices.Contains(scalars[s].names[:], string(name)) {
			return s, nil
		}
	}
	return none, fmt.Errorf("%q is not a property type", scan.Excerpt(name))
}

func (s scalar) size() int { return scalars[s].size }

// read decodes the value at the start of data.
func (s scalar) read(data []byte, e encoding) float64 {
	var order binary.ByteOrder = binary.LittleEndian
	if e == bigEndian {
		order = binary.BigEndian
	}
	switch s {
	case i8:
		return float64(int8(data[0]))
	case u8:
		return float64(data[0])
	case i16:
		return float64(int16(order.Uint16(data)))
	case u16:
		return float64(order.Uint16(data))
	case i32:
		return float64(int32(order.Uint32(data)))
	case u32:
		return float64(order.Uint32(data))
	case i64:
		return float64(int64(order.Uint64(data)))
	case u64:
		return float64(order.Uint64(data))
	case f32:
		return float64(math.Float32frombits(order.Uint32(data)))
	}
	return math.Float64frombits(order.Uint64(data))
}

// gather decodes into values[0], values[step] and so on from data[0], data[stride] and so on.
// The types that large files are made of have loops of their own.
func (s scalar) gather(values []float64, step int, data []byte, stride int, e encoding) {
	at := 0
	switch {
	case s == f32 && e == littleEndian:
		for i := 0; i < len(values); i, at = i+step, at+stride {
			values[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at:])))
		}
	case s == i32 && e == littleEndian:
		for i := 0; i < len(values); i, at = i+step, at+stride {
			values[i] = float64(int32(binary.LittleEndian.Uint32(data[at:])))
		}
	case s == u32 && e == littleEndian:
		for i := 0; i < len(values); i, at = i+step, at+stride {
			values[i] = float64(binary.LittleEndian.Uint32(data[at:]))
		}
	case s == u8:
		for i := 0; i < len(values); i, at = i+step, at+stride {
			values[i] = float64(data[at])
		}
	default:
		for i := 0; i < len(values); i, at = i+step, at+stride {
			values[i] = s.read(data[at:], e)
		}
	}
}
