package main

import (
	"image"
	"image/color"
	"math"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

const stillLifeMaterials = `# Made by scripts/samples.

newmtl terrazzo
Kd 1 1 1
Pr 0.5
map_Kd terrazzo.png

newmtl glaze
Kd 0.03 0.42 0.48
Pr 0.18

newmtl brass
Kd 0.98 0.78 0.42
Pm 1
Pr 0.26

newmtl glass
Kd 0.3 0.4 0.45
Pr 0.06
d 0.2

newmtl stem
Kd 0.5 0.62 0.67
Pr 0.06
d 0.5

newmtl wine
Kd 0.66 0.02 0.14
Pr 0.1
d 0.92

newmtl clay
Kd 0.89 0.36 0.2
Pr 0.6
`

const plinthRadius, plinthHeight = 1.3, 0.2

func stillLife() []object {
	glassPlace := shift(-0.62, plinthHeight+0.002, 0.6)
	return []object{
		{name: "plinth", material: "terrazzo", shape: plinth(), textured: true},
		{name: "vase", material: "glaze", shape: vase().moved(shift(-0.28, plinthHeight, -0.4))},
		{name: "knot", material: "brass", shape: knot().moved(camtrans.Rotation(yAxis, 22), shift(0.72, plinthHeight, -0.06))},
		{name: "stem", material: "stem", shape: stem().moved(glassPlace)},
		{name: "bowl", material: "glass", shape: bowl().moved(glassPlace)},
		{name: "wine", material: "wine", shape: wine().moved(glassPlace)},
		{name: "ball", material: "clay", shape: ball(0.19, 32).moved(shift(0.24, plinthHeight, 0.76))},
	}
}

func plinth() shape {
	const bevel, sides = 0.03, 96
	rim := slices.Concat(
		profile{{0, 0}}, arc(plinthRadius-bevel, bevel, bevel, -90, 0, 2),
		arc(plinthRadius-bevel, plinthHeight-bevel, bevel, 0, 90, 3), profile{{0, plinthHeight}})
	s := lathe(sides, rim)
	// The texture is draped from the top's centre, like a cloth, so that it has no seam in sight.
	whole := rim.lengthTo(len(rim) - 1)
	for i := range s.vertices {
		row, reach := i/(sides+1), 0.0
		if row > 0 {
			reach = (whole - rim.lengthTo(row)) / (whole - rim.lengthTo(1))
		}
		p := around(reach/2, 0, fraction(i%(sides+1), sides))
		s.vertices[i].uv = [2]float64{0.5 + p[0], 0.5 + p[2]}
	}
	return s
}

// vase has flutes that twist round its belly and fade out towards the neck.
func vase() shape {
	const flutes = 14
	outline := profile{
		{0.24, 0}, {0.31, 0.07}, {0.44, 0.32}, {0.54, 0.66}, {0.49, 0.98}, {0.27, 1.22}, {0.14, 1.38},
		{0.13, 1.6}, {0.2, 1.74}, {0.24, 1.79}, {0.185, 1.8}, {0.1, 1.62}, {0.1, 1.36},
	}
	const sides = flutes * 6
	body := parametric(sides, 48, func(u, v float64) vec {
		p := outline.at(v)
		depth := 0.075 * ramp(0, 0.12, v) * ramp(0.52, 0.33, v)
		// The grid twists with the flutes, so that few columns describe them well.
		return around(p[0]*mix(1, 1-float64(depth), wave(flutes*u)), p[1], u+float64(0.17*min(p[1], 1.9)))
	})
	return join(body, lathe(12, profile{{0.11, 1.37}, {0, 1.37}}), lathe(24, profile{{0, 0.001}, {0.24, 0.001}}))
}

// knot is a trefoil that stands on two of its lobes.
func knot() shape {
	s := tube(168, 14, 0.085, func(t float64) vec {
		winding := around(0.135, 0, 3*t)
		sin, cos := exact.SinCos(float64(720 * t))
		return vec{sin, cos}.Scale(0.29 + winding[2]).Add(vec{0, 0, winding[0]})
	})
	lowest := math.Inf(1)
	for _, v := range s.vertices {
		lowest = min(lowest, v.position[1])
	}
	return s.moved(shift(0, -lowest, 0))
}

func bowlLine() profile {
	return profile{{0.018, 0.42}, {0.04, 0.47}, {0.17, 0.53}, {0.245, 0.68}, {0.22, 0.88}, {0.17, 1.02}}.smoothed(15)
}

func stem() shape {
	line := profile{{0.2, 0.012}, {0.1, 0.022}, {0.025, 0.04}, {0.016, 0.12}, {0.015, 0.34}, {0.018, 0.42}}.smoothed(10)
	return lathe(40, profile{{0.2, 0}, line[0]}, slices.Concat(line, bowlLine()[1:4]))
}

func bowl() shape {
	lip := arc(0.163, 1.02, 0.007, 60, 240, 2)
	return lathe(40, slices.Concat(bowlLine()[3:], lip))
}

func wine() shape {
	inside := bowlLine()[3:10]
	for i := range inside {
		inside[i] = inside[i].Add(vec{-0.008, 0.008})
	}
	top := inside[len(inside)-1]
	return lathe(40, slices.Concat(profile{{0, inside[0][1] - 0.015}}, inside), profile{top, {0, top[1]}})
}

// terrazzo is pale cement with chips of stone in it.
func terrazzo() *image.NRGBA {
	const side = 768
	picture := paint(side, side, func(_, _ float64) (vec, float64) { return hex(0xe6dfd3), 1 })
	stones := []int{0xc8714e, 0x3f6f73, 0xd9b57a, 0x8d9a94, 0x3b3f46, 0xf7f4ee, 0xd8a898, 0xb9b0a2}
	d := newDice(3)
	var placed []vec // the centre and the radius of each chip
	for _, grade := range []struct{ tries, radius float64 }{{70, 21}, {420, 10}, {2400, 3.6}} {
		for range int(grade.tries) {
			chip := vec{d.between(0, side), d.between(0, side), d.between(0.6*grade.radius, grade.radius)}
			touches := func(other vec) bool { return vec{chip[0] - other[0], chip[1] - other[1]}.Length() < chip[2]+other[2]+2 }
			if !slices.ContainsFunc(placed, touches) {
				placed = append(placed, chip)
				drawChip(picture, chip, hex(stones[len(placed)%len(stones)]), d)
			}
		}
	}
	return picture
}

// drawChip draws a random convex polygon within a circle, as the meet of five half-planes.
func drawChip(picture *image.NRGBA, circle, stone vec, d dice) {
	var sides [5]vec
	var distances [len(sides)]float64
	start := d.between(0, 1)
	for i := range sides {
		sides[i] = around(1, 0, start+fraction(i, len(sides))+d.between(-0.06, 0.06))
		distances[i] = float64(circle[2] * d.between(0.4, 0.85))
	}
	reach := int(circle[2]) * 2
	box := image.Rect(-reach, -reach, reach, reach).Add(image.Pt(int(circle[0]), int(circle[1]))).Intersect(picture.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			inside := math.Inf(1)
			for i, side := range sides {
				inside = min(inside, distances[i]-side.Dot(vec{float64(x) - circle[0], 0, float64(y) - circle[1]}))
			}
			under := picture.NRGBAAt(x, y)
			c := blend(hex(int(under.R)<<16|int(under.G)<<8|int(under.B)), stone, math.Round(4*ramp(-0.8, 0.8, inside))/4)
			picture.SetNRGBA(x, y, color.NRGBA{R: level(c[0]), G: level(c[1]), B: level(c[2]), A: 0xff})
		}
	}
}
