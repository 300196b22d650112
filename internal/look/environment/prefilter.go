package environment

import (
	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

// blurs gives each level after the first its width and the alpha of its GGX lobe.
var blurs = [kernel.EnvironmentLevels]struct {
	width int
	alpha float64
}{
	1: {512, 1.0 / 64}, {256, 1.0 / 32}, {128, 1.0 / 16}, {64, 1.0 / 8},
	firstWide: {wideWidth, 1.0 / 4}, {32, 3.0 / 8}, {32, 1.0 / 2}, {32, 3.0 / 4}, {wideWidth, 1},
}

// The levels from firstWide on are summed directly, over a picture of wideWidth.
const (
	firstWide = 5
	wideWidth = 64
)

// prefilter works out the blurred levels, as in Karis, "Real Shading in Unreal Engine 4" (2013): each is the
// environment weighed by D(h)·(n·l), for a viewer who looks along the normal.
//
// The usual way is to sample the lobe at random, which turns a small bright sun into a scatter of dots. Here every
// texel counts in every level. A wide lobe is summed over a small copy of the picture. A narrow lobe would need a large
// copy, since GGX has a sharp core and a long tail. But its tail, alpha²/angle⁴, is a quarter of the tail of a lobe
// twice as wide, and two Gaussians are close to what is left:
//
//	GGX(alpha) = 3/8·Gauss(alpha) + 3/8·Gauss(2·alpha) + 1/4·GGX(2·alpha)
//
// The weights give the right peak and the right sum. So each narrow level is made from the next, with one small blur.
func (e *Environment) prefilter(team parallel.Team) error {
	e.lock.Lock()
	defer e.lock.Unlock()
	if e.prefiltered {
		return nil
	}
	var copies [firstWide + 1]plane
	larger := source{e.Size(), e.Row}
	for level := 1; level <= firstWide; level++ {
		copies[level] = larger.resized(team, blurs[1].width>>(level-1))
		larger = copies[level].source()
	}
	var wider plane
	for level := len(blurs) - 1; level >= firstWide; level-- {
		wider = copies[firstWide-1].convolve(team, blurs[level].width, blurs[level].alpha)
		e.setLevel(team, level, wider)
	}
	// rest is the last two terms of the formula.
	rest := copies[firstWide].gaussian(team).source().resized(team, wideWidth)
	rest.mix(3.0/8, wider, 1.0/4)
	for level := firstWide - 1; level > 0; level-- {
		core := copies[level].gaussian(team)
		rest.mix(1, core, 3.0/8)
		e.setLevel(team, level, rest)
		if level > 1 {
			rest.mix(1.0/4, core, 3.0/8)
			rest = rest.source().resized(team, 2*rest.width)
		}
	}
	// A team that has stopped leaves work out, and the next caller starts afresh.
	err := team.Err()
	e.prefiltered = err == nil
	return err
}

// mix sets p to own·p + others·other.
func (p plane) mix(own float32, other plane, others float32) {
	for i := range p.texels {
		a, b := &p.texels[i], &other.texels[i]
		a[0] = float32(own*a[0]) + float32(others*b[0])
		a[1] = float32(own*a[1]) + float32(others*b[1])
		a[2] = float32(own*a[2]) + float32(others*b[2])
	}
}

func (e *Environment) setLevel(team parallel.Team, level int, p plane) {
	_ = team.Ranges(p.height(), rowsAtOnce, func(_, from, to int) {
		for y := from; y < to; y++ {
			e.setRow(level, y, p.row(y))
		}
	})
	e.closePoles(level)
}
