// Package srgb converts between sRGB-encoded values and linear light.
package srgb

import (
	"image/color"
	"sync"

	"softrender/internal/exact"
)

// ToLinear decodes a value from 0 to 1.
func ToLinear(encoded float64) float64 {
	if encoded <= 0.04045 {
		return encoded / 12.92
	}
	return exact.Pow((encoded+0.055)/1.055, 2.4)
}

// FromLinear encodes a value from 0 to 1.
func FromLinear(linear float64) float64 {
	if linear <= 0.0031308 {
		return float64(linear * 12.92)
	}
	return float64(1.055*exact.Pow(linear, 1/2.4)) - 0.055
}

// Table gives the linear value of each 8-bit level.
var Table = sync.OnceValue(func() *[256]float32 {
	var table [256]float32
	for level := range table {
		table[level] = float32(ToLinear(float64(level) / 255))
	}
	return &table
})

// Linear decodes a colour to linear light with straight alpha.
func Linear(c color.NRGBA) [4]float32 {
	table := Table()
	return [4]float32{table[c.R], table[c.G], table[c.B], float32(c.A) / 255}
}
