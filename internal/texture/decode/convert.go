package decode

import (
	"encoding/binary"
	"image"
	"image/color"
)

// texel is a pixel's four bytes as a little-endian word.
type texel uint32

const opaque texel = 0xff << 24

func rgba(r, g, b, a byte) texel { return texel(r) | texel(g)<<8 | texel(b)<<16 | texel(a)<<24 }

func grey(level byte) texel { return texel(level)*0x010101 | opaque }

func (t texel) put(row []byte, x int) { binary.LittleEndian.PutUint32(row[4*x:], uint32(t)) }

// narrow rounds a 16-bit level to 8 bits.
func narrow(level uint16) byte { return byte((uint32(level) + 128) / 257) }

// toNRGBA converts what a library decoded, in place where it can.
func toNRGBA(src image.Image, levels *levelRange) *image.NRGBA {
	if bounds := src.Bounds(); bounds.Min == (image.Point{}) {
		switch src := src.(type) {
		case *image.NRGBA:
			return src
		case *image.RGBA:
			if src.Opaque() {
				return &image.NRGBA{Pix: src.Pix, Stride: src.Stride, Rect: bounds}
			}
		case *image.YCbCr:
			return fromYCbCr(src, levels)
		case *image.NYCbCrA:
			return withAlpha(fromYCbCr(&src.YCbCr, levels), src.A, src.AStride)
		}
	}
	pixels := newPixels(src.Bounds().Size())
	convert := rowConverter(src)
	for y := range pixels.Rect.Dy() {
		convert(rowOf(pixels, y), y)
	}
	return pixels
}

func rowConverter(src image.Image) func(row []byte, y int) {
	width, corner := src.Bounds().Dx(), src.Bounds().Min
	switch src := src.(type) {
	case *image.Gray:
		return func(row []byte, y int) {
			for x, level := range src.Pix[y*src.Stride:][:width] {
				grey(level).put(row, x)
			}
		}
	case *image.Paletted:
		var palette [256]texel
		for i, c := range src.Palette[:min(len(src.Palette), len(palette))] {
			palette[i] = texelOf(c)
		}
		return func(row []byte, y int) {
			for x, index := range src.Pix[y*src.Stride:][:width] {
				palette[index].put(row, x)
			}
		}
	case *image.NRGBA64:
		return wideConverter(src.Pix, src.Stride)
	case *image.RGBA64:
		if src.Opaque() {
			return wideConverter(src.Pix, src.Stride)
		}
	}
	return func(row []byte, y int) {
		for x := range width {
			texelOf(src.At(corner.X+x, corner.Y+y)).put(row, x)
		}
	}
}

func wideConverter(pix []byte, stride int) func(row []byte, y int) {
	return func(row []byte, y int) {
		for i := range row {
			row[i] = narrow(binary.BigEndian.Uint16(pix[y*stride+2*i:]))
		}
	}
}

func texelOf(c color.Color) texel {
	// The general way premultiplies, which would lose the colour of a transparent pixel.
	if straight, ok := c.(color.NRGBA); ok {
		return rgba(straight.R, straight.G, straight.B, straight.A)
	}
	r, g, b, a := c.RGBA()
	if a != 0 && a != 0xffff {
		r, g, b = min(r, a)*0xffff/a, min(g, a)*0xffff/a, min(b, a)*0xffff/a
	}
	return rgba(narrow(uint16(r)), narrow(uint16(g)), narrow(uint16(b)), narrow(uint16(a)))
}

func withAlpha(pixels *image.NRGBA, alpha []byte, stride int) *image.NRGBA {
	for y := range pixels.Rect.Dy() {
		row := rowOf(pixels, y)
		for x, a := range alpha[y*stride:][:len(row)/4] {
			row[4*x+3] = a
		}
	}
	return pixels
}
