package render_test

import (
	"math"
	"testing"

	"softrender/render"
)

func TestADistortedMaskIsExactAtEveryPixel(t *testing.T) {
	const k = 0.2
	corners := [][3]float32{{-1.3, -0.9, 2}, {0.2, 1.25, 2}, {1.35, -0.4, 2}}
	triangle := render.Mesh{Positions: corners, Triangles: [][3]uint32{{0, 1, 2}}}
	o := render.Options{Passes: []render.Pass{render.MaskPass}}
	for i, covered := range mustCalibrated(t, render.Distortion{K1: k}, o, triangle).Passes.Mask {
		atX, atY, x, y := (float64(i%64)-31.5)/40, (float64(i/64)-31.5)/40, 0.0, 0.0
		for range 60 {
			radial := 1 + k*(x*x+y*y)
			x, y = atX/radial, atY/radial
		}
		// The ray meets the triangle's plane at (2x, 2y), and is inside if it is on the inner side of all edges.
		inside := math.Inf(1)
		for c, from := range corners {
			to := corners[(c+1)%3]
			side := float64(to[1]-from[1])*(2*x-float64(from[0])) - float64(to[0]-from[0])*(2*y-float64(from[1]))
			inside = min(inside, side)
		}
		if math.Abs(inside) > 1e-4 && (inside > 0) != (covered != 0) {
			t.Errorf("pixel %d,%d has the mask %d, and is %g inside", i%64, i/64, covered, inside)
		}
	}
}
