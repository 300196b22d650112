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
		for b := range levels[i].blocks(0, levels[i].height) {
			levels[i].shrinkByAlpha(levels[i-1], mask[i-1], b)
		}
	}
	// An image whose finest level has no fringe keeps that level, so close-ups of it are as they were painted.
	for i := len(levels) - 1; i >= min(first, 1); i-- {
		l := levels[i]
		if i+1 < len(levels) {
			for b := range l.blocks(0, l.height) {
				l.fillFrom(levels[i+1], mask[i], b)
			}
		}
		l.addBorder(layout)
		for b := range l.blocks(0, l.height) {
			l.eachRimTexel(mask[i], b, func(t *texel, beside *colorMean) { beside.paint(t) })
			l.joinStrips(b)
		}
		l.addBorder(layout)
	}
}

// fillFrom gives transparent texels the colour of the coarser level, which a trilinear filter mixes them with.
func (l level) fillFrom(coarser, mask level, b block) {
	for x := b.left; x < b.right; x++ {
		to, alphas, colors := l.column(x), mask.column(x), coarser.column(min(x/2, coarser.width-1))
		for y := b.top; y < b.bottom; y++ {
			if alphaOf(*alphas.at(y)) == 0 {
				color := colors.at(min(y/2, coarser.height-1))
				*to.at(y) = texel{color[0], color[1]&0xffff | alphaOf(*to.at(y))<<16}
			}
		}
	}
}

func (l level) hasFringe(mask level) bool {
	const rowsTried = 64
	var bias, spread [3]float64
	count := 0.0
	perceptual := func(value uint32) float64 { return math.Sqrt(float64(value) / kernel.TexelMax) }
	compare := func(t *texel, beside *colorMean) {
		var right texel
		beside.paint(&right)
		for i, value := range colorOf(*t) {
			off := perceptual(value) - perceptual(colorOf(right)[i])
			bias[i], spread[i] = bias[i]+off, spread[i]+math.Abs(off)
		}
		count++
	}
	// The step is odd, so that it does not keep missing a pattern whose period is a power of two.
	for y := 0; y < l.height; y += l.height/rowsTried | 1 {
		l.eachRimTexel(mask, block{0, y, l.width, y + 1}, compare)
	}
	return max(math.Abs(bias[0]), math.Abs(bias[1]), math.Abs(bias[2])) > fringeBias*count ||
		max(spread[0], spread[1], spread[2]) > fringeSpread*count
}

// eachRimTexel visits the transparent texels that have visible neighbours, with the colour of those.
func (l level) eachRimTexel(mask level, b block, visit func(t *texel, beside *colorMean)) {
	var beside colorMean
	alphas := [3]column{1: mask.column(b.left - 1), 2: mask.column(b.left)}
	for x := b.left; x < b.right; x++ {
		alphas[0], alphas[1], alphas[2] = alphas[1], alphas[2], mask.column(x+1)
		for y := b.top; y < b.bottom; y++ {
			if alphaOf(*alphas[1].at(y)) > 0 || isClearRound(&alphas, y) {
				continue
			}
			beside = colorMean{}
			for i, colors := range l.threeColumns(x - 1) {
				for row := y - 1; row <= y+1; row++ {
					beside.add(*colors.at(row), uint64(alphaOf(*alphas[i].at(row))))
				}
			}
			visit(l.column(x).at(y), &beside)
		}
	}
}

// isClearRound reports whether a texel of the middle column and all its neighbours are transparent.
func isClearRound(columns *[3]column, y int) bool {
	const below = kernel.StripWidth
	var all uint32
	for _, c := range columns {
		three := c[y*below:][:2*below+1]
		all |= three[0][1] | three[below][1] | three[2*below][1]
	}
	return all>>16 == 0
}

// shrinkByAlpha sets a block's colours to those of the finer level, each counted by its alpha in mask.
func (l level) shrinkByAlpha(finer, mask level, b block) {
	for x := b.left; x < b.right; x++ {
		to, colors, alphas := l.column(x), finer.threeColumns(2*x), mask.threeColumns(2*x)
		across, _ := shares(x, finer.width)
		for y := b.top; y < b.bottom; y++ {
			down, _ := shares(y, finer.height)
			var mean colorMean
			for j := 0; j < 3 && down[j] > 0; j++ {
				for i := 0; i < 3 && across[i] > 0; i++ {
					mean.add(*colors[i].at(2*y + j), across[i]*down[j]*uint64(alphaOf(*alphas[i].at(2*y + j))))
				}
			}
			mean.paint(to.at(y))
		}
	}
}
