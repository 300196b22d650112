package main

import "math"

type coloredPoint struct{ position, color vec }

// island is a survey of a round patch of sea with a mountain in it. As in a scan, the light is
// part of the colours.
func island() []coloredPoint {
	const count, goldenRatio, step = 40000, 0.6180339887498949, 0.006
	land, sun := newTerrain(5), vec{-0.5, 0.65, 0.55}.Unit()
	points := make([]coloredPoint, count)
	for i := range points {
		// A sunflower's spiral leaves no clumps. It is denser in the middle, where the land is steep.
		share := fraction(2*i+1, 2*count)
		p := around(mix(math.Sqrt(share), share, 0.75), 0, inCell(float64(float64(i)*goldenRatio), 1))
		height := land.height(p[0], p[2])
		if height < 0 {
			points[i] = coloredPoint{p, blend(hex(0x6fd0cc), hex(0x1c5f9e), ramp(0, -0.07, height))}
			continue
		}
		normal := vec{height - land.height(p[0]+step, p[2]), step, height - land.height(p[0], p[2]+step)}.Unit()
		points[i] = coloredPoint{vec{p[0], 0.75 * height, p[2]}, groundColor(height).Scale(mix(0.5, 1, ramp(0, 1, normal.Dot(sun))))}
	}
	return points
}

func groundColor(height float64) vec {
	color := blend(hex(0xf0dca0), hex(0x7fb850), ramp(0.008, 0.025, height))
	color = blend(color, hex(0x3a8048), ramp(0.04, 0.14, height))
	color = blend(color, hex(0xa08a72), ramp(0.16, 0.24, height))
	return blend(color, hex(0xf4f4f8), ramp(0.33, 0.38, height))
}

// terrain is a lattice of random values, which repeats.
type terrain [32][32]float64

func newTerrain(seed uint64) *terrain {
	t, d := new(terrain), newDice(seed)
	for i := range t {
		for k := range t[i] {
			t[i][k] = d.between(-1, 1)
		}
	}
	return t
}

// noise interpolates the lattice smoothly.
func (t *terrain) noise(x, z float64) float64 {
	left, near := math.Floor(x), math.Floor(z)
	at := func(i, k int) float64 { return t[(int(left)+i)&(len(t)-1)][(int(near)+k)&(len(t)-1)] }
	across, along := ramp(0, 1, x-left), ramp(0, 1, z-near)
	return mix(mix(at(0, 0), at(1, 0), across), mix(at(0, 1), at(1, 1), across), along)
}

// height is a hill, roughened by ridges of ever finer noise. Sea level is zero.
func (t *terrain) height(x, z float64) float64 {
	ridges, weight := 0.0, 0.55
	for scale := 2.6; scale < 40; scale *= 2.1 {
		ridges += float64(weight * (1 - math.Abs(t.noise(float64(x*scale)+9.3, float64(z*scale)+4.7))))
		weight *= 0.47
	}
	return mix(-0.08, 0.66, float64(ramp(1.08, -0.05, vec{x, 0, z}.Length())*ridges*ridges))
}
