package palette

import (
	"cmp"
	"math"
	"slices"
)

// color is sRGB levels, or a difference of them.
type color [3]int

// channelWeights says how much the eye minds an error in red, green and blue.
var channelWeights = color{3, 4, 2}

func (a color) minus(b color) color { return color{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

func (a color) dot(b color) int {
	return channelWeights[0]*a[0]*b[0] + channelWeights[1]*a[1]*b[1] + channelWeights[2]*a[2]*b[2]
}

func (a color) brightness() int { return a.dot(color{1, 1, 1}) }

// colorSet is a list of colours in order of brightness.
type colorSet []color

func (set colorSet) sort() {
	slices.SortStableFunc(set, func(a, b color) int { return cmp.Compare(a.brightness(), b.brightness()) })
}

// nearest searches outwards from c's brightness, until that alone rules the rest out.
func (set colorSet) nearest(c color) (index int) {
	brightness, whiteSquare := c.brightness(), color{1, 1, 1}.brightness()
	start, _ := slices.BinarySearchFunc(set, brightness, func(a color, b int) int { return a.brightness() - b })
	least := math.MaxInt32
	for _, way := range [2]struct{ from, step int }{{start, 1}, {start - 1, -1}} {
		for i := way.from; i >= 0 && i < len(set); i += way.step {
			offset := set[i].minus(c)
			if gap := offset.brightness(); gap*gap >= least*whiteSquare {
				break
			}
			if distance := offset.dot(offset); distance < least {
				index, least = i, distance
			}
		}
	}
	return index
}

// mix returns the colour nearest to c, one on c's other side, and the share of 64 that the
// second needs for the two to average out closest to c.
func (set colorSet) mix(c color) (near, far, share int) {
	near = set.nearest(c)
	miss := c.minus(set[near])
	for _, reach := range [...]int{1, 3, 8} {
		far = set.nearest(color{c[0] + reach*miss[0], c[1] + reach*miss[1], c[2] + reach*miss[2]})
		if step := set[far].minus(set[near]); step != (color{}) {
			return near, far, max(64*miss.dot(step)/step.dot(step), 0)
		}
	}
	return near, near, 0
}
