package texture

import (
	"math"

	"softrender/internal/kernel"
)

// Texels hold straight alpha, so a filter mixes in the colour of transparent ones. Many images have black there,
// which shows as a dark fringe round every shape. Others were painted with that in mind, and are left as they are.
// For the first kind, the mip levels are averaged again with alpha as the weight, and each transparent texel takes
// the colour of the visible ones nearby.

// A level has a fringe if its transparent texels differ from their visible neighbours by this much on average, on
// a scale from 0 to 1 that is about perceptual. A difference in one direction shows sooner than one in both.
const (
	fringeBias   = 0.05
	fringeSpread = 0.2
)

func alphaOf(t texel) uint32 { return t[1] >> 16 }

func colorOf(t texel) [3]uint32 { return [3]uint32{t[0] & 0xffff, t[0] >> 16, t[1] & 0xffff} }

// colorMean averages colours by weight.
type colorMean struct {
	sums  [3]uint64
	total uint64
}

func (m *colorMean) add(t texel, weight uint64) {
	for i, value := range colorOf(t) {
		m.sums[i] += uint64(value) * weight
	}
	m.total += weight
}

// paint gives a texel the mean colour, if there is one, and leaves its alpha.
func (m *colorMean) paint(t *texel) {
	if m.total > 0 {
		mean := func(i int) uint32 { return uint32((m.sums[i] + m.total/2) / m.total) }
		*t = texel{mean(0) | mean(1)<<16, mean(2) | alphaOf(*t)<<16}
	}
}

// removeFringe corrects a chain that has a fringe. The alpha is that of mask, a chain of the same size, which may
// be the chain itself.
func removeFringe(levels, mask []level, layout Layout) {
	first := 0
	for first < len(levels) && !levels[first].hasFringe(mask[first]) {
		first++
	}
	if first == len(levels) {
		return
	}
	for i := 1; i < len(levels); i++ {
		levels[i].shrinkByAlpha(levels[i-1], mask[i-1])
	}
	// An image whose finest level has no fringe keeps that level, so close-ups of it are as they were painted.
	for i := len(levels) - 1; i >= min(first, 1); i-- {
		l := levels[i]
		if i+1 < len(levels) {
			l.fillFrom(levels[i+1], mask[i])
		}
		l.addBorder(layout)
		l.eachRimTexel(mask[i], 1, func(t *texel, beside *colorMean) { beside.paint(t) })
		l.addBorder(layout)
	}
}

// fillFrom gives transparent texels the colour of the coarser level, which a trilinear filter mixes them with.
func (l level) fillFrom(coarser, mask level) {
	for y := range l.height {
		row, colors := l.row(y), coarser.row(min(y/2, coarser.height-1))
		for x, t := range mask.row(y) {
			if alphaOf(t) == 0 {
				color := colors[min(x/2, len(colors)-1)]
				row[x] = texel{color[0], color[1]&0xffff | alphaOf(row[x])<<16}
			}
		}
	}
}

func (l level) hasFringe(mask level) bool {
	const rowsTried = 64
	var bias, spread [3]float64
	count := 0.0
	perceptual := func(value uint32) float64 { return math.Sqrt(float64(value) / kernel.TexelMax) }
	// The step is odd, so that it does not keep missing a pattern whose period is a power of two.
	l.eachRimTexel(mask, l.height/rowsTried|1, func(t *texel, beside *colorMean) {
		var right texel
		beside.paint(&right)
		for i, value := range colorOf(*t) {
			off := perceptual(value) - perceptual(colorOf(right)[i])
			bias[i], spread[i] = bias[i]+off, spread[i]+math.Abs(off)
		}
		count++
	})
	return max(math.Abs(bias[0]), math.Abs(bias[1]), math.Abs(bias[2])) > fringeBias*count ||
		max(spread[0], spread[1], spread[2]) > fringeSpread*count
}

// eachRimTexel visits the transparent texels that have visible neighbours, with the colour of those.
func (l level) eachRimTexel(mask level, rowStep int, visit func(t *texel, beside *colorMean)) {
	stride := l.width + 2
	var beside colorMean
	for y := 0; y < l.height; y += rowStep {
		for at := (y+1)*stride + 1; at < (y+2)*stride-1; at++ {
			if alphaOf(mask.texels[at]) > 0 || mask.isClearRound(at) {
				continue
			}
			beside = colorMean{}
			for row := at - stride - 1; row < at+stride; row += stride {
				for i, t := range mask.texels[row : row+3] {
					if alphaOf(t) > 0 {
						beside.add(l.texels[row+i], uint64(alphaOf(t)))
					}
				}
			}
			visit(&l.texels[at], &beside)
		}
	}
}

// isClearRound reports whether all eight neighbours of a texel are transparent.
func (l level) isClearRound(at int) bool {
	above, row, below := l.texels[at-l.width-3:][:3], l.texels[at-1:][:3], l.texels[at+l.width+1:][:3]
	return (above[0][1]|above[1][1]|above[2][1]|row[0][1]|row[2][1]|below[0][1]|below[1][1]|below[2][1])>>16 == 0
}

// shrinkByAlpha sets the level's colours to those of the finer level, each counted by its alpha in mask.
func (l level) shrinkByAlpha(finer, mask level) {
	for y := range l.height {
		down, _ := shares(y, finer.height)
		row := l.row(y)
		for x := range row {
			across, _ := shares(x, finer.width)
			var mean colorMean
			for j := 0; j < 3 && down[j] > 0; j++ {
				colors, alphas := finer.row(2*y+j), mask.row(2*y+j)
				for i := 0; i < 3 && across[i] > 0; i++ {
					mean.add(colors[2*x+i], across[i]*down[j]*uint64(alphaOf(alphas[2*x+i])))
				}
			}
			mean.paint(&row[x])
		}
	}
}

// levelsOf returns the levels of a finished chain.
func levelsOf(t *kernel.Texture) []level {
	levels := make([]level, int(t.LastLevel)+1)
	for i := range levels {
		levels[i] = level{t.Texels[t.Starts[i]:], int(t.Sizes[i] & 0xffff), int(t.Sizes[i] >> 16)}
	}
	return levels
}
