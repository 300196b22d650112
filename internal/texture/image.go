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

	findOpaque sync.Once
	opaque     bool
}

// New wraps pixels, which the caller must leave alone from then on.
func New(pixels *image.NRGBA) *Image { return &Image{Pixels: pixels} }

// Opaque reports whether every pixel has full alpha.
func (img *Image) Opaque() bool {
	img.findOpaque.Do(func() { img.opaque = img.Pixels.Opaque() })
	return img.opaque
}

// Wrap says what lies outside 0..1 along one axis of a texture.
type Wrap uint8

// The wrap modes.
const (
	Repeat Wrap = iota
	Clamp
	Mirror
)

// MaxSide is the longest side that an Image may have.
const MaxSide = 16384
