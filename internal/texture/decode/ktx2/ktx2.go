// Package ktx2 decodes KTX 2.0 textures: Basis Universal's ETC1S and UASTC, and plain 8-bit formats.
//
// It follows the Khronos KTX File Format Specification 2.0, whose appendices define BasisLZ, and the Khronos Data
// Format Specification, which defines ETC1S and UASTC. It gives the first image of the finest level. Pixels are
// allocated only once the data for all of them has been found.
package ktx2

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"

	"softrender/internal/sys/alloc"
)

const identifier = "\xabKTX 20\xbb\r\n\x1a\n"

// header is the start of a file, up to the first entry of its level index.
type header struct {
	Identifier            [len(identifier)]byte
	VkFormat, TypeSize    uint32
	Width, Height, Depth  uint32
	Layers, Faces, Levels uint32
	Supercompression      uint32
	Descriptor, KeyValues struct{ Offset, Length uint32 }
	GlobalData, Finest    struct{ Offset, Length uint64 }
}

// The supercompression schemes.
const (
	schemeNone = iota
	schemeBasisLZ
	schemeZstd
	schemeZlib
)

// The colour models of Basis Universal, in the data format descriptor.
const (
	modelETC1S = 163
	modelUASTC = 166
)

// file is a header with the bytes that it points into.
type file struct {
	header
	data []byte
}

// Is reports whether data starts as a KTX2 file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(identifier)) }

func open(data []byte) (*file, error) {
	f := &file{data: data}
	if _, err := binary.Decode(data, binary.LittleEndian, &f.header); err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	return f, nil
}

// size counts a one-dimensional texture as one row.
func (f *file) size() image.Point { return image.Pt(int(f.Width), int(max(f.Height, 1))) }

// section returns a range of bytes, or io.ErrUnexpectedEOF.
func section[T uint32 | uint64](data []byte, offset, length T) ([]byte, error) {
	if size := uint64(len(data)); uint64(offset) > size || uint64(length) > size-uint64(offset) {
		return nil, io.ErrUnexpectedEOF
	}
	return data[offset:][:length], nil
}

// Size reads only the header.
func Size(data []byte) (image.Point, error) {
	f, err := open(data)
	if err != nil {
		return image.Point{}, err
	}
	return f.size(), nil
}

// Decode returns the pixels, top row first and with straight alpha. The caller has held Size to its limits.
func Decode(data []byte) (*image.NRGBA, error) {
	f, err := open(data)
	if err != nil {
		return nil, err
	}
	d, err := f.descriptor()
	if err != nil {
		return nil, err
	}
	level, err := section(data, f.Finest.Offset, f.Finest.Length)
	if err != nil {
		return nil, err
	}
	var pixels *image.NRGBA
	switch {
	case f.VkFormat != 0:
		pixels, err = f.decodePlain(level)
	case d.model == modelUASTC:
		pixels, err = f.decodeUASTC(level)
	case d.model == modelETC1S && f.Supercompression == schemeBasisLZ:
		pixels, err = f.decodeETC1S(level)
	default:
		err = notRead(fmt.Sprintf("colour model %d with supercompression %d", d.model, f.Supercompression))
	}
	if err != nil {
		return nil, err
	}
	f.arrange(pixels, d)
	return pixels, nil
}

func notRead(what string) error {
	return errors.New(what + " is not read, only ETC1S, UASTC and 8-bit formats; encode it as one of those")
}

func newPixels(size image.Point) *image.NRGBA {
	return &image.NRGBA{
		Pix: alloc.Make[byte](4 * size.X * size.Y), Stride: 4 * size.X, Rect: image.Rectangle{Max: size},
	}
}

// block is 4x4 texels, row by row. A texel is its four bytes as a little-endian word.
type block [16]uint32

const opaque = 0xff << 24

func blocksIn(size image.Point) image.Point { return size.Add(image.Pt(3, 3)).Div(4) }

// fromBlocks calls decode for each block in reading order, and crops those that overhang the edges.
func fromBlocks(size image.Point, decode func(index int, texels *block)) *image.NRGBA {
	pixels := newPixels(size)
	var texels block
	index := 0
	for top := 0; top < size.Y; top += 4 {
		for left := 0; left < size.X; left += 4 {
			decode(index, &texels)
			index++
			for y := range min(4, size.Y-top) {
				row := pixels.Pix[(top+y)*pixels.Stride+4*left:]
				for x, texel := range texels[4*y:][:min(4, size.X-left)] {
					binary.LittleEndian.PutUint32(row[4*x:], texel)
				}
			}
		}
	}
	return pixels
}
