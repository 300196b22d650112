package decode

import (
	"encoding/binary"
	"image"
	"slices"
)

const tgaHeaderSize = 18

// The image types, and the bit that adds run-length coding to each.
const (
	tgaPaletted  = 1
	tgaColor     = 2
	tgaGrey      = 3
	tgaRunLength = 8
)

// The fields of the descriptor byte.
const (
	tgaAlphaBits   = 0x0f
	tgaRightToLeft = 0x10
	tgaTopDown     = 0x20
)

type tgaHeader struct {
	idLength, paletteType, kind           int
	paletteFirst, paletteCount, entryBits int
	size                                  image.Point
	bits, descriptor                      int
	runLength                             bool
}

func readTGAHeader(data []byte) tgaHeader {
	word := func(at int) int { return int(binary.LittleEndian.Uint16(data[at:])) }
	return tgaHeader{
		idLength: int(data[0]), paletteType: int(data[1]),
		kind: int(data[2] &^ tgaRunLength), runLength: data[2]&tgaRunLength != 0,
		paletteFirst: word(3), paletteCount: word(5) * int(data[1]), entryBits: int(data[7]),
		size: image.Pt(word(12), word(14)), bits: int(data[16]), descriptor: int(data[17]),
	}
}

// isTGA reports whether the header makes sense, since the format has no signature.
func isTGA(data []byte) bool {
	if len(data) < tgaHeaderSize {
		return false
	}
	h := readTGAHeader(data)
	isColor := func(bits int) bool { return bits == 15 || bits == 16 || bits == 24 || bits == 32 }
	isLevel := h.bits == 8 || h.bits == 16
	return h.paletteType <= 1 && (h.kind == tgaColor && isColor(h.bits) || h.kind == tgaGrey && isLevel ||
		h.kind == tgaPaletted && isLevel && h.paletteType == 1 && isColor(h.entryBits))
}

func tgaSize(data []byte) (image.Point, error) { return readTGAHeader(data).size, nil }

func decodeTGA(data []byte) (*image.NRGBA, error) {
	h := readTGAHeader(data)
	paletteStart := tgaHeaderSize + h.idLength
	start := paletteStart + h.paletteCount*((h.entryBits+7)/8)
	if start > len(data) {
		return nil, errCutOff
	}
	layout := h.packing(data[paletteStart:start])
	src, stride := data[start:], h.size.X*layout.bits/8
	if h.runLength {
		src = expandTGARuns(src, stride*h.size.Y, layout.bits/8)
	}
	if len(src) < stride*h.size.Y {
		return nil, errCutOff
	}

	pixels := newPixels(h.size)
	for y := range h.size.Y {
		row := rowOf(pixels, y)
		if h.descriptor&tgaTopDown == 0 {
			row = rowOf(pixels, h.size.Y-1-y)
		}
		layout.unpack(row, src[y*stride:])
		if h.descriptor&tgaRightToLeft != 0 {
			mirror(row)
		}
	}
	ignoreEmptyAlpha(pixels)
	return pixels, nil
}

func (h *tgaHeader) packing(palette []byte) *packing {
	switch {
	case h.kind == tgaPaletted:
		entries := h.colorPacking(h.entryBits)
		return &packing{bits: h.bits, palette: readPalette(entries, palette, h.paletteFirst, h.paletteCount, h.bits)}
	case h.kind == tgaGrey && h.bits == 16:
		return &packing{bits: 16, masks: [4]uint32{0xff, 0xff, 0xff, 0xff00}}
	case h.kind == tgaGrey:
		greys := make([]texel, 256)
		for level := range greys {
			greys[level] = grey(byte(level))
		}
		return &packing{bits: 8, palette: greys}
	default:
		return h.colorPacking(h.bits)
	}
}

func (h *tgaHeader) colorPacking(bits int) *packing {
	switch bits {
	case 32:
		// Writers often leave the descriptor's alpha bits at zero although they do store alpha.
		return &packing{bits: 32, masks: masks8888}
	case 24:
		return &packing{bits: 24, masks: masks888}
	}
	p := &packing{bits: 16, masks: masks555}
	if bits == 16 && h.descriptor&tgaAlphaBits != 0 {
		p.masks[3] = 0x8000
	}
	return p
}

// expandTGARuns undoes run-length coding, up to size bytes or the end of the data.
// Packets may run on from one row to the next.
func expandTGARuns(src []byte, size, pixelBytes int) []byte {
	const repeatFlag, longestPacket = 0x80, 128
	out := make([]byte, 0, min(size, longestPacket*len(src))+longestPacket*pixelBytes)
	for len(out) < size && len(src) > pixelBytes {
		count, taken := int(src[0]&^repeatFlag)+1, pixelBytes
		if src[0]&repeatFlag == 0 {
			count, taken = 1, min(count*pixelBytes, len(src)-1)
		}
		for range count {
			out = append(out, src[1:1+taken]...)
		}
		src = src[1+taken:]
	}
	return out
}

// mirror reverses the order of a row's pixels.
func mirror(row []byte) {
	slices.Reverse(row)
	for pixel := range slices.Chunk(row, 4) {
		slices.Reverse(pixel)
	}
}
