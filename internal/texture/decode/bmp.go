package decode

import (
	"encoding/binary"
	"fmt"
	"image"
	"slices"
)

// x/image/bmp reads neither 16-bit nor run-length files, nor OS/2's header, and old model
// collections have all three.

const (
	bmpFileHeaderSize = 14
	bmpCoreHeaderSize = 12 // OS/2
	bmpInfoHeaderSize = 40
	bmpAlphaMaskEnd   = 56 // an info header of this size or more holds an alpha mask
)

// The compression methods.
const (
	bmpPlain      = 0
	bmpRunLength8 = 1
	bmpRunLength4 = 2
	bmpMasks      = 3
	bmpAlphaMasks = 6
)

type bmpHeader struct {
	infoSize, pixelStart int
	size                 image.Point
	topDown              bool
	bits, compression    int
}

func readBMPHeader(data []byte) (h bmpHeader, err error) {
	word := func(at int) int { return int(binary.LittleEndian.Uint16(data[at:])) }
	long := func(at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }
	h.pixelStart, h.infoSize = long(10), long(14)
	switch {
	case len(data) < bmpFileHeaderSize+h.infoSize || h.pixelStart > len(data):
		return h, errCutOff
	case h.infoSize == bmpCoreHeaderSize:
		h.size, h.bits = image.Pt(word(18), word(20)), word(24)
	case h.infoSize >= bmpInfoHeaderSize:
		h.size, h.topDown = image.Pt(long(18), max(long(22), -long(22))), long(22) < 0
		h.bits, h.compression = word(28), long(30)
	default:
		return h, fmt.Errorf("a header of %d bytes is of no known version", h.infoSize)
	}
	if h.pixelStart < bmpFileHeaderSize+h.infoSize {
		return h, fmt.Errorf("its pixels start at byte %d, inside the header", h.pixelStart)
	}
	if !slices.Contains(bmpDepths(h.compression), h.bits) {
		return h, fmt.Errorf("compression method %d at %d bits a pixel is not read", h.compression, h.bits)
	}
	return h, nil
}

func bmpDepths(compression int) []int {
	switch compression {
	case bmpPlain:
		return []int{1, 2, 4, 8, 16, 24, 32}
	case bmpRunLength8:
		return []int{8}
	case bmpRunLength4:
		return []int{4}
	case bmpMasks, bmpAlphaMasks:
		return []int{16, 32}
	}
	return nil
}

func bmpSize(data []byte) (image.Point, error) {
	h, err := readBMPHeader(data)
	return h.size, err
}

func decodeBMP(data []byte) (*image.NRGBA, error) {
	h, err := readBMPHeader(data)
	if err != nil {
		return nil, err
	}
	layout, err := h.packing(data[:h.pixelStart])
	if err != nil {
		return nil, err
	}
	src, stride := data[h.pixelStart:], (h.size.X*h.bits+31)/32*4
	if h.compression == bmpRunLength8 || h.compression == bmpRunLength4 {
		src, err = expandBMPRuns(src, h.size, &packing{bits: h.bits})
		if err != nil {
			return nil, err
		}
		layout.bits, stride = 8, h.size.X
	}
	// The last row's padding is sometimes left out.
	if len(src) < stride*(h.size.Y-1)+(h.size.X*layout.bits+7)/8 {
		return nil, errCutOff
	}

	pixels := newPixels(h.size)
	for y := range h.size.Y {
		row := rowOf(pixels, y)
		if !h.topDown {
			row = rowOf(pixels, h.size.Y-1-y)
		}
		layout.unpack(row, src[y*stride:])
	}
	ignoreEmptyAlpha(pixels)
	return pixels, nil
}

// packing reads the palette or the masks from the bytes before the pixels.
func (h *bmpHeader) packing(header []byte) (*packing, error) {
	switch {
	case h.bits <= 8:
		entries, table := &packing{bits: 32, masks: masks888}, header[bmpFileHeaderSize+h.infoSize:]
		if h.infoSize == bmpCoreHeaderSize {
			entries.bits = 24
		}
		return &packing{bits: h.bits, palette: readPalette(entries, table, 0, len(table)*8/entries.bits, h.bits)}, nil
	case h.compression != bmpPlain:
		p, count, table := &packing{bits: h.bits}, 3, header[bmpFileHeaderSize+bmpInfoHeaderSize:]
		if h.compression == bmpAlphaMasks || h.infoSize >= bmpAlphaMaskEnd {
			count = 4
		}
		if len(table) < 4*count {
			return nil, errCutOff
		}
		for i := range count {
			p.masks[i] = binary.LittleEndian.Uint32(table[4*i:])
		}
		return p, nil
	case h.bits == 16:
		return &packing{bits: 16, masks: masks555}, nil
	case h.bits == 24:
		return &packing{bits: 24, masks: masks888}, nil
	default:
		return &packing{bits: 32, masks: masks8888}, nil
	}
}

// The codes that follow a zero byte in run-length data. Any other counts literal pixels.
const (
	bmpEndOfRow = iota
	bmpEndOfImage
	bmpJump
)

// expandBMPRuns undoes run-length coding into one palette index a byte. Skipped pixels are index 0.
func expandBMPRuns(src []byte, size image.Point, indices *packing) ([]byte, error) {
	out := make([]byte, size.X*size.Y)
	x, y := 0, 0
	// emit takes count pixels from data, starting again after each period of them.
	emit := func(data []byte, count, period int) {
		for i := range min(count, size.X-x) {
			out[y*size.X+x+i] = byte(indices.value(data, i%period))
		}
		x += count
	}
	for y < size.Y {
		if len(src) < 2 {
			return nil, errCutOff
		}
		count, code, rest := int(src[0]), int(src[1]), src[2:]
		literalBytes := (code*indices.bits + 15) / 16 * 2
		switch {
		case count > 0:
			emit(src[1:], count, 8/indices.bits)
		case code == bmpEndOfRow:
			x, y = 0, y+1
		case code == bmpEndOfImage:
			return out, nil
		case code == bmpJump && len(rest) >= 2:
			x, y, rest = x+int(rest[0]), y+int(rest[1]), rest[2:]
		case code != bmpJump && len(rest) >= literalBytes:
			emit(rest, code, code)
			rest = rest[literalBytes:]
		default:
			return nil, errCutOff
		}
		src = rest
	}
	return out, nil
}
