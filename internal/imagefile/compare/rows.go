package compare

import (
	"image"
	"image/color"
)

// level is one step of an 8-bit channel on the 16-bit scale that pictures are compared on.
const level = 0x101

// rows reads a picture of any colour type a row at a time, without losing precision.
// Converting to 8 bits, or through premultiplied alpha, would hide differences.
type rows struct {
	picture image.Image
	pixels  []color.NRGBA64
}

func newRows(picture image.Image) rows {
	return rows{picture, make([]color.NRGBA64, picture.Bounds().Dx())}
}

// at returns row y, counted from the top, or nothing below the picture. The next call reuses it.
func (r rows) at(y int) []color.NRGBA64 {
	bounds := r.picture.Bounds()
	if y >= bounds.Dy() {
		return nil
	}
	y += bounds.Min.Y
	if picture, ok := r.picture.(*image.NRGBA); ok {
		for x := range r.pixels {
			r.pixels[x] = widen(picture.NRGBAAt(bounds.Min.X+x, y))
		}
		return r.pixels
	}
	for x := range r.pixels {
		r.pixels[x] = straight(r.picture.At(bounds.Min.X+x, y))
	}
	return r.pixels
}

func straight(c color.Color) color.NRGBA64 {
	if narrow, ok := c.(color.NRGBA); ok {
		return widen(narrow)
	}
	return color.NRGBA64Model.Convert(c).(color.NRGBA64)
}

func widen(c color.NRGBA) color.NRGBA64 {
	return color.NRGBA64{R: uint16(c.R) * level, G: uint16(c.G) * level, B: uint16(c.B) * level, A: uint16(c.A) * level}
}

// distance is the largest difference in any channel of pixel x, in levels, rounded up so that the
// least change to a 16-bit picture counts. A pixel that only one row has is as far off as can be.
func distance(a, b []color.NRGBA64, x int) Levels {
	switch inA, inB := x < len(a), x < len(b); {
	case inA != inB:
		return 255
	case !inA || a[x] == b[x]:
		return 0
	}
	p, q := a[x], b[x]
	most := max(apart(p.R, q.R), apart(p.G, q.G), apart(p.B, q.B), apart(p.A, q.A))
	return Levels((most + level - 1) / level)
}

func apart(a, b uint16) int { return int(max(a, b) - min(a, b)) }
