// Package texture holds decoded images and the mip chains that the shading kernels sample.
package texture

import "image"

// Image is a decoded texture. Many materials and renders may share one; it is never changed.
type Image struct {
	// Pixels has straight alpha, its top row first and its origin at (0, 0).
	Pixels *image.NRGBA
}

// New wraps pixels, which the caller must leave alone from then on.
func New(pixels *image.NRGBA) *Image { return &Image{Pixels: pixels} }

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
