package main

import (
	"math"
	"math/rand/v2"

	"softrender/internal/exact"
)

// As in the renderer, each product that feeds a sum is wrapped in float64(), which keeps the
// compiler from fusing the two and so keeps the files the same on every processor.

func fraction(i, n int) float64 { return float64(float64(i) / float64(n)) }

func mix(a, b, t float64) float64 { return a + float64((b-a)*t) }

func blend(a, b vec, t float64) vec { return a.Add(b.Sub(a).Scale(t)) }

// ramp rises smoothly from 0 at x = from to 1 at x = to.
func ramp(from, to, x float64) float64 {
	t := min(max((x-from)/(to-from), 0), 1)
	return float64(t * t * mix(3, 1, t))
}

// wave runs from 1 down to 0 and back in each turn.
func wave(turns float64) float64 {
	_, cos := exact.SinCos(float64(360 * turns))
	return float64((1 + cos) / 2)
}

// inCell is where x falls within one of n equal cells of the unit, from -0.5 to 0.5.
func inCell(x float64, n int) float64 {
	scaled := float64(x * float64(n))
	return scaled - math.Floor(scaled) - 0.5
}

// dice is a seeded source of random numbers. PCG's sequence is fixed for all releases of Go.
type dice struct{ source *rand.PCG }

func newDice(seed uint64) dice { return dice{rand.NewPCG(seed, 0)} }

func (d dice) between(low, high float64) float64 {
	return mix(low, high, fraction(int(d.source.Uint64()>>40), 1<<24))
}

// hex is the sRGB colour 0xrrggbb, with channels from 0 to 1.
func hex(rgb int) vec {
	return vec{fraction(rgb>>16, 255), fraction(rgb>>8&255, 255), fraction(rgb&255, 255)}
}

func level(value float64) byte { return byte(mix(0.5, 255.5, min(max(value, 0), 1))) }
