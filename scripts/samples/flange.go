package main

import (
	"slices"

	"softrender/internal/camtrans"
)

// The flange's dimensions, in millimetres.
const (
	boltOffset, boltRadius, countersink = 30.0, 4.0, 2.5
	cornerRadius, plateHeight, chamfer  = 12.0, 9.0, 1.2
	hubRadius, hubHeight, fillet        = 23.0, 30.0, 5.0
	boreRadius, seatRadius, seatDepth   = 12.0, 17.0, 8.0
	hubSides, boltSides                 = 64, 24
)

// flange is a closed solid with z up. It has what a test of normals wants: flat faces beside
// fillets, chamfers and holes.
func flange() shape {
	hub := slices.Concat(
		arc(hubRadius+fillet, plateHeight+fillet, fillet, 270, 180, 6),
		profile{
			{hubRadius, hubHeight - chamfer}, {hubRadius - chamfer, hubHeight}, {seatRadius + chamfer, hubHeight},
			{seatRadius, hubHeight - chamfer}, {seatRadius, hubHeight - seatDepth}, {boreRadius, hubHeight - seatDepth}, {boreRadius, 0},
		})
	s, quarter := lathe(hubSides, hub), flangeQuarter()
	for i := range 4 {
		s = join(s, quarter.moved(camtrans.Rotation(yAxis, float64(90*i))))
	}
	return s.moved(camtrans.Rotation(xAxis, 90))
}

// flangeQuarter is the part of the plate where x and z are positive, while y is still up.
func flangeQuarter() shape {
	const cornerSteps = 10
	bolt := vec{boltOffset, 0, boltOffset}
	rim := func(inset, height float64) []vec {
		reach := boltOffset + cornerRadius - inset
		corner := circle(bolt, cornerRadius-inset, height, 4*cornerSteps)[:cornerSteps+1]
		return slices.Concat([]vec{{0, height, reach}}, corner, []vec{{reach, height, 0}})
	}
	rims := [][]vec{rim(0, 0), rim(0, plateHeight-chamfer), rim(chamfer, plateHeight)}
	wall := grid(len(rims[0])-1, len(rims)-1, func(column, row int) vertex { return vertex{position: rims[row][column]} })
	hole := lathe(boltSides, profile{{boltRadius + countersink, plateHeight}, {boltRadius, plateHeight - countersink}, {boltRadius, 0}})

	// A flat face is one outline, which goes in to the bolt hole and back along the same line.
	face := func(rim []vec, innerRadius, holeRadius float64) []vec {
		inner, hole := circle(vec{}, innerRadius, rim[0][1], hubSides)[:hubSides/4+1], circle(bolt, holeRadius, rim[0][1], boltSides)
		slices.Reverse(inner)
		slices.Reverse(hole)
		return slices.Concat(rim[:2], hole, rim[1:], inner)
	}
	top, bottom := face(rims[2], hubRadius+fillet, boltRadius+countersink), face(rims[0], boreRadius, boltRadius)
	slices.Reverse(bottom)
	return join(wall, hole.moved(camtrans.Translation(bolt)), polygon(top...), polygon(bottom...))
}

// circle is a level ring whose last point is its first, with the corners that lathe gives it.
func circle(centre vec, radius, height float64, sides int) (points []vec) {
	for i := range sides + 1 {
		points = append(points, centre.Add(around(radius, height, fraction(i%sides, sides))))
	}
	return points
}
