package main

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// profile is a smooth line of points (radius, height), with the outside on its right.
type profile []vec

// lathe turns profiles about the y axis. Where one ends and the next begins, there is a crease.
func lathe(sides int, profiles ...profile) (s shape) {
	for _, p := range profiles {
		s = join(s, grid(sides, len(p)-1, func(column, row int) vertex {
			turns, direction := fraction(column%sides, sides), p.direction(row)
			return vertex{
				around(p[row][0], p[row][1], turns),
				around(direction[1], -direction[0], turns),
				[2]float64{fraction(column, sides), 1 - p.lengthTo(row)/p.lengthTo(len(p)-1)},
			}
		}))
	}
	return s
}

// direction is the unit tangent at a point. The longer side counts more, so that a straight
// stretch stays straight beside a small curve.
func (p profile) direction(i int) vec {
	direction := p[min(i+1, len(p)-1)].Sub(p[max(i-1, 0)])
	if p[i][0] == 0 && direction[0]*direction[0] > direction[1]*direction[1] {
		direction[1] = 0 // a dome is level at its pole
	}
	return direction.Unit()
}

func (p profile) lengthTo(i int) (length float64) {
	for k := range i {
		length += p[k+1].Sub(p[k]).Length()
	}
	return length
}

// arc is part of a circle in the plane z = 0, from one angle to another in degrees.
func arc(x, y, radius, from, to float64, steps int) (p profile) {
	for i := range steps + 1 {
		sin, cos := exact.SinCos(mix(from, to, fraction(i, steps)))
		p = append(p, vec{x, y}.Add(vec{cos, sin}.Scale(radius)))
	}
	return p
}

// at follows the cubic B-spline that the points control, for t from 0 to 1. It meets both ends.
func (p profile) at(t float64) (point vec) {
	last := len(p) - 1
	control := slices.Concat(profile{p[0].Scale(2).Sub(p[1])}, p, profile{p[last].Scale(2).Sub(p[last-1])})
	along := float64(t * float64(last))
	span := min(int(max(along, 0)), last-1)
	s := along - float64(span)
	// De Boor's algorithm, for evenly spaced knots.
	q := control[span : span+4]
	a, b, c := blend(q[0], q[1], (s+2)/3), blend(q[1], q[2], (s+1)/3), blend(q[2], q[3], s/3)
	return blend(blend(a, b, (s+1)/2), blend(b, c, s/2), s)
}

// smoothed samples the spline that the points control.
func (p profile) smoothed(steps int) profile {
	curve := slices.Repeat(p[len(p)-1:], steps+1)
	curve[0] = p[0]
	for i := 1; i < steps; i++ {
		curve[i] = p.at(fraction(i, steps))
	}
	return curve
}

// corners makes each stretch between points a profile of its own, so that all are creases.
func corners(points ...vec) (profiles []profile) {
	for i := 1; i < len(points); i++ {
		profiles = append(profiles, points[i-1:i+1])
	}
	return profiles
}

func ball(radius float64, sides int) shape {
	half := arc(0, 0, radius, -90, 90, sides/2)
	return lathe(sides, half).moved(camtrans.Translation(vec{0, radius}))
}
