package golden

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/compare"
)

// compareArrays shows two passes as 16-bit pictures on one scale, and compares those. So a level of tolerance is a
// 255th of that scale. Values that differ at all are kept apart, so that the default stays exact.
func compareArrays(expected, actual imagefile.Array, tolerance compare.Tolerance) Comparison {
	scale := scaleOf(expected, actual)
	before, after := scale.picture(expected), scale.picture(actual)
	sameKind := expected.Type == actual.Type && expected.Channels == actual.Channels
	if sameKind && before.Rect == after.Rect {
		for i := range expected.Len() {
			if a, b := expected.At(i), actual.At(i); a != b && !(math.IsNaN(a) && math.IsNaN(b)) {
				pixel := i / expected.Channels
				at := image.Pt(pixel%expected.Width, pixel/expected.Width)
				keepApart(before, after, at, expected.Type == identifiers)
			}
		}
	}
	c := Comparison{Difference: compare.Pictures(before, after, tolerance), Expected: before, Actual: after}
	if !sameKind {
		c.Match, c.summary = false, fmt.Sprintf("the arrays differ in kind: expected %d of %s a pixel, actual %d of %s",
			expected.Channels, expected.Type, actual.Channels, actual.Type)
	} else if worst := c.Worst; worst != nil && before.Rect == after.Rect {
		worst.Expected, worst.Actual = valuesAt(expected, worst.X, worst.Y), valuesAt(actual, worst.X, worst.Y)
	}
	return c
}

// identifiers is the type of the passes that number triangles and objects. Their values have no order, so any two
// are as far apart as can be.
const identifiers = "<u4"

func keepApart(before, after *image.NRGBA64, at image.Point, wholly bool) {
	was, now := before.NRGBA64At(at.X, at.Y), after.NRGBA64At(at.X, at.Y)
	if wholly {
		was.B, now.B = 0, math.MaxUint16
	} else if was == now {
		now.B ^= 1
	}
	before.SetNRGBA64(at.X, at.Y, was)
	after.SetNRGBA64(at.X, at.Y, now)
}

// valueScale is the values that are shown as black and as white.
type valueScale struct{ low, high float64 }

func scaleOf(arrays ...imagefile.Array) valueScale {
	if arrays[0].Channels == 3 && arrays[0].Type != "|u1" {
		return valueScale{-1, 1}
	}
	s := valueScale{math.Inf(1), math.Inf(-1)}
	for _, a := range arrays {
		for i := range a.Len() {
			if v := a.At(i); isSurface(v) {
				s = valueScale{min(s.low, v), max(s.high, v)}
			}
		}
	}
	if a := arrays[0]; a.Type == "|u1" || !(s.low < s.high) {
		s = valueScale{0, max(s.high, 1)}
	}
	return s
}

func isSurface(v float64) bool { return v != 0 && camtrans.Finite(v) }

func (s valueScale) level(v float64) uint16 {
	if share := (v - s.low) / (s.high - s.low); share > 0 {
		return uint16(math.Round(min(share, 1) * math.MaxUint16))
	}
	return 0
}

// picture leaves the background transparent.
func (s valueScale) picture(a imagefile.Array) *image.NRGBA64 {
	picture := image.NewNRGBA64(image.Rect(0, 0, a.Width, a.Height))
	for pixel := range a.Width * a.Height {
		var v [3]float64
		for i := range v {
			v[i] = a.At(pixel*a.Channels + i%a.Channels)
		}
		c := color.NRGBA64{R: s.level(v[0]), G: s.level(v[1]), B: s.level(v[2]), A: math.MaxUint16}
		if a.Type == identifiers {
			const scatter = 2654435761 // Knuth's multiplicative hash sets neighbouring numbers apart
			hash := uint32(v[0]) * scatter
			c.R, c.G, c.B = uint16(hash>>16), uint16(hash), math.MaxUint16/2
		}
		if a.Type == "|u1" || isSurface(v[0]) || isSurface(v[1]) || isSurface(v[2]) {
			picture.SetNRGBA64(pixel%a.Width, pixel/a.Width, c)
		}
	}
	return picture
}

func valuesAt(a imagefile.Array, x, y int) string {
	values := make([]string, a.Channels)
	for i := range values {
		values[i] = fmt.Sprintf("%.9g", a.At((y*a.Width+x)*a.Channels+i))
	}
	return strings.Join(values, ",")
}
