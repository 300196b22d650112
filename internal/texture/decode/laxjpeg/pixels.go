package laxjpeg

import (
	"image"
	"image/color"
	"math"
	"sync"

	"softrender/internal/exact"
)

const basisBits = 14

// transform holds what turns coefficients into samples.
type transform struct {
	// natural is the place in a block of each coefficient in zigzag order.
	natural [64]int
	// basis[u][x] is C(u)/2 · cos((2x+1)uπ/16) in fixed point, where C(0) is 1/√2 and any other C is 1.
	basis [8][8]int64
}

var tables = sync.OnceValue(func() *transform {
	t, k := &transform{}, 0
	for diagonal := range 15 {
		for i := max(diagonal-7, 0); i <= min(diagonal, 7); i++ {
			t.natural[k] = 8*i + diagonal - i
			if diagonal%2 == 0 {
				t.natural[k] = 8*(diagonal-i) + i
			}
			k++
		}
	}
	for i := range 64 {
		_, cos := exact.SinCos(float64((2*(i%8)+1)*(i/8)) * 11.25)
		if i < 8 {
			cos = 1 / math.Sqrt2
		}
		t.basis[i/8][i%8] = int64(math.Round(cos * (1 << (basisBits - 1))))
	}
	return t
})

// invert writes a block's samples by the inverse discrete cosine transform, along the rows and then down the columns.
func (t *transform) invert(out []byte, stride int, block *[64]int16, quant *[64]int32) {
	var rows [8][8]int64
	for k, coefficient := range block {
		if coefficient != 0 {
			for x, weight := range &t.basis[t.natural[k]%8] {
				rows[t.natural[k]/8][x] += int64(coefficient) * int64(quant[k]) * weight >> 4
			}
		}
	}
	const fractionBits = 2*basisBits - 4
	for i := range 64 {
		sum := int64(257) << (fractionBits - 1) // the offset of 128, and a half for rounding
		for v := range rows {
			sum += rows[v][i%8] * t.basis[v][i/8]
		}
		out[i/8*stride+i%8] = byte(min(max(sum>>fractionBits, 0), 255))
	}
}

// plane returns a component's samples at the image's full size.
func (d *decoder) plane(c *component) []byte {
	across := d.units.X * c.sampling.X
	samples, stride := make([]byte, 64*len(c.blocks)), 8*across
	for i := range c.blocks {
		tables().invert(samples[i/across*8*stride+i%across*8:], stride, &c.blocks[i], &d.quant[c.quant])
	}
	c.blocks = nil
	own, full := d.sizeOf(c), make([]byte, d.size.X*d.size.Y)
	for y := range d.size.Y {
		above, below, down := neighbours(y, c.sampling.Y, d.unit.Y, own.Y)
		for x := range d.size.X {
			left, right, along := neighbours(x, c.sampling.X, d.unit.X, own.X)
			row := func(y int) int {
				return int(samples[y*stride+left])*(256-along) + int(samples[y*stride+right])*along
			}
			full[y*d.size.X+x] = byte((row(above)*(256-down) + row(below)*down + 1<<15) >> 16)
		}
	}
	return full
}

// neighbours returns the two samples either side of a pixel's centre, and the second one's weight out of 256.
func neighbours(pixel, sampling, unit, count int) (first, second, weight int) {
	at := max((2*pixel+1)*sampling*128/unit-128, 0)
	return min(at>>8, count-1), min(at>>8+1, count-1), at & 255
}

func (d *decoder) image() image.Image {
	var planes [4][]byte
	var names string
	for i := range d.components {
		planes[i], names = d.plane(&d.components[i]), names+string(rune(d.components[i].id))
	}
	count, bounds := len(d.components), image.Rectangle{Max: d.size}
	plain := d.plainColors || !d.adobe && (names == "RGB" || count == 4)
	switch {
	case count == 1:
		return &image.Gray{Pix: planes[0], Stride: d.size.X, Rect: bounds}
	case count == 3 && !plain:
		return &image.YCbCr{
			Y: planes[0], Cb: planes[1], Cr: planes[2], YStride: d.size.X, CStride: d.size.X, Rect: bounds,
		}
	}
	pixels := image.NewNRGBA(bounds)
	for i := range planes[0] {
		r, g, b := planes[0][i], planes[1][i], planes[2][i]
		if !plain {
			r, g, b = color.YCbCrToRGB(r, g, b)
			r, g, b = ^r, ^g, ^b
		}
		if count == 4 {
			// Inks are stored inverted, as Adobe's programs write them.
			r, g, b = color.CMYKToRGB(^r, ^g, ^b, ^planes[3][i])
		}
		copy(pixels.Pix[4*i:], []byte{r, g, b, 255})
	}
	return pixels
}
