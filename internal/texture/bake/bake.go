// Package bake makes textures from formulas, for materials that the one material type
// cannot express as they are stored.
package bake

import (
	"image"
	"image/color"
	"sync"

	"softrender/internal/exact/srgb"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// Image returns a texture of the given size. It calls texel from several goroutines.
// Should the team be cancelled, the texture is incomplete and the team's Err says so.
func Image(team parallel.Team, size image.Point, texel func(x, y int) color.NRGBA) *texture.Image {
	const rowsAtATime = 64
	pixels := &image.NRGBA{
		Pix: alloc.Make[byte](4 * size.X * size.Y), Stride: 4 * size.X, Rect: image.Rectangle{Max: size},
	}
	_ = team.Ranges(size.Y, rowsAtATime, func(_, from, to int) {
		for y := from; y < to; y++ {
			for x := range size.X {
				pixels.SetNRGBA(x, y, texel(x, y))
			}
		}
	})
	return texture.New(pixels)
}

// Opaque returns a copy of im with full alpha.
func Opaque(team parallel.Team, im *texture.Image) *texture.Image {
	return Image(team, im.Pixels.Rect.Max, func(x, y int) color.NRGBA {
		texel := im.Pixels.NRGBAAt(x, y)
		texel.A = 255
		return texel
	})
}

// Size returns the smallest size that loses no detail of any of the images. Nil ones are left out.
func Size(images ...*texture.Image) image.Point {
	size := image.Pt(1, 1)
	for _, im := range images {
		if im != nil {
			size = image.Pt(max(size.X, im.Pixels.Rect.Dx()), max(size.Y, im.Pixels.Rect.Dy()))
		}
	}
	return size
}

// Stretched returns the texel at (x, y) of im stretched to size. A nil image is white.
func Stretched(im *texture.Image, size image.Point, x, y int) color.NRGBA {
	if im == nil {
		return color.NRGBA{255, 255, 255, 255}
	}
	if own := im.Pixels.Rect.Max; own != size {
		x, y = (2*x+1)*own.X/(2*size.X), (2*y+1)*own.Y/(2*size.Y)
	}
	return im.Pixels.NRGBAAt(x, y)
}

// Encode stores a linear colour with straight alpha as sRGB.
func Encode(linear [4]float32) color.NRGBA {
	table := encoding()
	return color.NRGBA{
		R: table[step(linear[0], encodingSteps)],
		G: table[step(linear[1], encodingSteps)],
		B: table[step(linear[2], encodingSteps)],
		A: Level(linear[3]),
	}
}

// Level stores plain data from 0 to 1.
func Level(value float32) uint8 { return uint8(step(value, 255)) }

// encodingSteps is enough to reach every level, even the darkest.
const encodingSteps = 4095

var encoding = sync.OnceValue(func() *[encodingSteps + 1]uint8 {
	var table [encodingSteps + 1]uint8
	for i := range table {
		table[i] = Level(float32(srgb.FromLinear(float64(i) / encodingSteps)))
	}
	return &table
})

// step rounds a value from 0 to 1 to a whole number from 0 to steps. NaN gives 0.
func step(value, steps float32) int {
	if value > 0 {
		return int(float32(min(value, 1)*steps) + 0.5)
	}
	return 0
}
