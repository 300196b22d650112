package assemble

import (
	"math"

	"softrender/internal/exact/srgb"
	"softrender/internal/sys/parallel"
)

// NoColor stands for a vertex or face without a colour in a file where others have one.
var NoColor = [4]float32{}

// Color holds a colour as a file gives it, until DecodeColors.
func Color(r, g, b float64) [4]float32 { return [4]float32{float32(r), float32(g), float32(b), 1} }

// FullScale tells whether colours whose type does not say so run to 1, 255 or 65535.
func FullScale(team parallel.Team, colors [][4]float32) float32 {
	above := func(limit float32) bool {
		return Count(team, colors, func(c *[4]float32) bool { return c[0] > limit || c[1] > limit || c[2] > limit }) > 0
	}
	// Colours that were filtered or lit overshoot a little.
	switch {
	case !above(1.5):
		return 1
	case !above(1.5 * 255):
		return 255
	}
	return 65535
}

// DecodeColors turns sRGB colours from 0 to full into opaque linear ones, and each NoColor into a grey of linear level plain.
func DecodeColors(team parallel.Team, colors [][4]float32, full, plain float32) {
	table := srgb.Table()
	_ = team.Ranges(len(colors), span, func(_, from, to int) {
		for i := from; i < to; i++ {
			c := &colors[i]
			if *c == NoColor {
				*c = [4]float32{plain, plain, plain, 1}
				continue
			}
			for k := range 3 {
				c[k] = linear(table, float64(float64(c[k])*255)/float64(full))
			}
		}
	})
}

// linear decodes a level from 0 to 255. Most files hold 8-bit colours, however they print them.
func linear(table *[256]float32, level float64) float32 {
	switch {
	case level >= 255:
		return 1
	case !(level > 0):
		return 0
	}
	const printingError = 0.02
	if nearest := int(level + 0.5); math.Abs(level-float64(nearest)) < printingError {
		return table[nearest]
	}
	return float32(srgb.ToLinear(level / 255))
}

// Unpainted is the linear grey of a face that has no colour among faces that have one.
const Unpainted = 0.6
