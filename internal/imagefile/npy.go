package imagefile

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Element is a type that an NPY file can hold.
type Element interface {
	float32 | uint32 | uint8
}

// WriteNPY writes values, in row-major order, as a NumPy array of the given shape,
// such as (height, width) or (height, width, 3).
func WriteNPY[T Element](w io.Writer, values []T, shape ...int) error {
	count := 1
	for _, side := range shape {
		count *= side
	}
	if count != len(values) {
		return fmt.Errorf("%d values do not fill an array of shape %v", len(values), shape)
	}
	if _, err := w.Write(npyHeader(npyType[T](), shape)); err != nil {
		return err
	}
	var buffer []byte
	for run := range slices.Chunk(values, 1<<15) {
		buffer, _ = binary.Append(buffer[:0], binary.LittleEndian, run) // cannot fail for an Element
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

func npyType[T Element]() string {
	switch any(T(0)).(type) {
	case float32:
		return "<f4"
	case uint32:
		return "<u4"
	default:
		return "|u1"
	}
}

// npyHeader follows version 1.0 of the format, which pads the header so that the data is aligned.
func npyHeader(elementType string, shape []int) []byte {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	sides := make([]string, len(shape))
	for i, side := range shape {
		sides[i] = strconv.Itoa(side)
	}
	tuple := strings.Join(sides, ", ")
	if len(shape) == 1 {
		tuple += ","
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", elementType, tuple)
	text += strings.Repeat(" ", alignment-1-(len(magic)+2+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
