package main

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/detmath"
)

type coloredPoint struct{ position, color vec }

// shell is points spread over a logarithmic spiral shell, as a scanner would see it.
func shell() []coloredPoint {
	const count, growth = 24000, 0.56 // each whorl is e^growth times the one before
	const goldenRatio = 0.6180339887498949
	lay := camtrans.Rotation(zAxis, 38).Mul(camtrans.Rotation(yAxis, 60))
	points := make([]coloredPoint, count)
	for i := range points {
		// Area grows with the square of the size, and golden-ratio steps leave no clumps.
		size := math.Sqrt(fraction(2*i+1, 2*count))
		whorl, across := detmath.Log(size)/growth, inCell(float64(float64(i)*goldenRatio), 1)
		section := around(mix(0.5, 0.53, wave(18*whorl)), 0, across)
		position := around(0.52+section[2], float64(1.2*section[0])-2.05, whorl).Scale(size)

		band := ramp(0.35, 0.65, wave(float64(5*across)+float64(0.5*wave(9*whorl))))
		color := blend(blend(hex(0x5b3f8f), hex(0xc9502e), ramp(0.1, 0.75, size)), hex(0xf0c987), band)
		points[i] = coloredPoint{lay.Point(position), color}
	}
	return points
}
