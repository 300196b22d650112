// Package texture holds decoded images and the mip chains that the shading kernels sample.
package texture

import (
	"image"
	"sync"

	"softrender/internal/kernel"
)

// Image is a decoded texture. Many materials and renders may share one; its pixels never change.
type Image struct {
	// Pixels has straight alpha, its top row first and its origin at (0, 0).
	Pixels *image.NRGBA
	// data is set by NewLinear.
	data *Image

	lock   sync.Mutex
	chains map[Layout]kernel.Texture
	// coverages has nil where the plain alpha test serves.
	coverages map[coverageKey]*Coverage

	findOpaque sync.Once
	opaque     bool

	findMostAlpha sync.Once
	mostAlpha     uint8
}

// New wraps pixels, which the caller must leave alone from then on.
func New(pixels *image.NRGBA) *Image { return &Image{Pixels: pixels} }

// Opaque reports whether every pixel has full alpha.
func (img *Image) Opaque() bool {
	img.findOpaque.Do(func() { img.opaque = img.Pixels.Opaque() })
	return img.opaque
}

// MostAlpha returns the greatest alpha of any pixel.
func (img *Image) MostAlpha() uint8 {
	img.findMostAlpha.Do(func() {
		pixels := img.Pixels
		for y := 0; y < pixels.Rect.Dy() && img.mostAlpha < 0xff; y++ {
			row := pixels.Pix[y*pixels.Stride:][:4*pixels.Rect.Dx()]
			for x := 3; x < len(row); x += 4 {
				img.mostAlpha = max(img.mostAlpha, row[x])
			}
		}
	})
	return img.mostAlpha
}

// Wrap says what lies outside 0..1 along one axis of a texture.
type Wrap uint8

// The wrap modes.
const (
	Repeat Wrap = iota
	Clamp
	Mirror
)

// Texel returns the texel that a number stands for, along a side of the given size.
func (w Wrap) Texel(number, size int) int {
	switch w {
	case Clamp:
		return min(max(number, 0), size-1)
	case Mirror:
		number = Repeat.Texel(number, 2*size)
		return min(number, 2*size-1-number)
	}
	return (number%size + size) % size
}

// MaxSide is the longest side that an Image may have.
const MaxSide = 16384
