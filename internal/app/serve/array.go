package serve

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unsafe"
)

// array says where in a message's body some little-endian numbers lie, last axis fastest.
type array struct {
	Type   string `json:"type"`
	Shape  []int  `json:"shape"`
	Offset int    `json:"offset"`
}

type element interface{ uint8 | uint32 | float32 }

func typeName[T element]() string { return fmt.Sprintf("%T", T(0)) }

// body gathers a reply's arrays without copying them.
type body struct {
	pieces [][]byte
	length int
}

// alignment lets a client read each array in place.
const alignment = 8

var isLittleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

func add[T element](b *body, values []T, shape ...int) array {
	data := bytesOf(values)
	if !isLittleEndian {
		data, _ = binary.Append(nil, binary.LittleEndian, values) // fails only for types of no fixed size
	}
	at := array{typeName[T](), shape, b.length}
	padding := make([]byte, -len(data)&(alignment-1))
	b.pieces = append(b.pieces, data, padding)
	b.length += len(data) + len(padding)
	return at
}

func bytesOf[T any](values []T) []byte {
	var value T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(value)))
}

// anyLength in a wanted shape accepts every length of that axis.
const anyLength = -1

// rowsOf copies an array of T out of a request's body, as rows of the type Row. It gives nil for a nil array.
func rowsOf[Row any, T element](a *array, data []byte, wantShape ...int) ([]Row, error) {
	if a == nil {
		return nil, nil
	}
	fits := func(got, want int) bool { return got >= 0 && (want == anyLength || got == want) }
	if a.Type != typeName[T]() || !slices.EqualFunc(a.Shape, wantShape, fits) {
		return nil, fmt.Errorf("is %q of shape %v, and must be %s of shape %s",
			a.Type, a.Shape, typeName[T](), describeShape(wantShape))
	}
	size := int(unsafe.Sizeof(T(0)))
	for _, length := range a.Shape {
		if length > 0 && size > len(data)/length {
			size = len(data) + 1 // too large already, and the product might overflow
		} else {
			size *= length
		}
	}
	if a.Offset < 0 || size > len(data) || a.Offset > len(data)-size {
		return nil, fmt.Errorf("reaches outside the body's %d bytes", len(data))
	}
	var row Row
	rows := make([]Row, size/int(unsafe.Sizeof(row)))
	if isLittleEndian {
		copy(bytesOf(rows), data[a.Offset:])
		return rows, nil
	}
	_, err := binary.Decode(data[a.Offset:], binary.LittleEndian, rows)
	return rows, err
}

func describeShape(shape []int) string {
	axes := make([]any, len(shape))
	for i, length := range shape {
		if axes[i] = length; length == anyLength {
			axes[i] = "N"
		}
	}
	return fmt.Sprint(axes)
}
