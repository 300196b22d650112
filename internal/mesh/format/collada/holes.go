package collada

import (
	"cmp"
	"math"
	"slices"

	"softrender/internal/camtrans"
)

// ringCorner is a corner of an outline or of a hole, in the polygon's plane.
type ringCorner struct {
	x, y    float64
	indices []uint32
}

// addHoled adds a <ph>, a polygon with holes. Each hole is joined to the outline by a cut that is walked once in
// each direction, which leaves one outline without holes.
func (r *reader) addHoled(g *group, ph *element, positions [][3]float32) {
	outline := ph.numbers().indices
	flatten := g.planeOf(outline, positions)
	ring := flatten(outline)
	var holes [][]ringCorner
	for h := range ph.all("h") {
		if hole := flatten(h.numbers().indices); len(hole) >= 3 && len(ring) >= 3 {
			if doubleArea(hole) > 0 {
				slices.Reverse(hole)
			}
			rightmost := 0
			for i := range hole {
				if hole[i].x > hole[rightmost].x {
					rightmost = i
				}
			}
			holes = append(holes, slices.Concat(hole[rightmost:], hole[:rightmost+1]))
		}
	}
	// Taken from right to left, a hole can only be cut off on its right by what is already in the ring.
	slices.SortStableFunc(holes, func(a, b []ringCorner) int { return cmp.Compare(b[0].x, a[0].x) })
	for _, hole := range holes {
		at := r.bridgeEnd(ring, hole[0])
		ring = slices.Insert(ring, at+1, append(hole, ring[at])...)
		if r.err != nil {
			return
		}
	}
	if !r.spend(len(ring) * (4*g.stride + 40)) {
		return
	}
	first := len(g.indices) / g.stride
	for _, corner := range ring {
		g.indices = append(g.indices, corner.indices...)
	}
	g.addRun("polygons", first, len(ring))
}

// planeOf returns a function that lays a ring in the plane of an outline, seen so that the outline runs anticlockwise.
func (g *group) planeOf(outline []uint32, positions [][3]float32) func([]uint32) []ringCorner {
	at := func(indices []uint32, corner int) camtrans.Vec3 {
		if vertex := indices[corner*g.stride+g.vertexOffset]; isSound(positions, vertex) {
			return camtrans.Widen(positions[vertex])
		}
		return camtrans.Vec3{} // the polygon will be left out
	}
	var normal camtrans.Vec3
	for corner := 2; corner < len(outline)/g.stride; corner++ {
		normal = normal.Add(at(outline, corner-1).Sub(at(outline, 0)).Cross(at(outline, corner).Sub(at(outline, 0))))
	}
	along := 0
	for axis := range normal {
		if math.Abs(normal[axis]) > math.Abs(normal[along]) {
			along = axis
		}
	}
	x, y := (along+1)%3, (along+2)%3
	if normal[along] < 0 {
		x, y = y, x
	}
	return func(indices []uint32) []ringCorner {
		ring := make([]ringCorner, len(indices)/g.stride)
		for corner := range ring {
			p := at(indices, corner)
			ring[corner] = ringCorner{p[x], p[y], indices[corner*g.stride:][:g.stride]}
		}
		return ring
	}
}

// turn is positive if c lies to the left of the way from a to b.
func turn(a, b, c ringCorner) float64 {
	return float64((b.x-a.x)*(c.y-a.y)) - float64((b.y-a.y)*(c.x-a.x))
}

func doubleArea(ring []ringCorner) (area float64) {
	for i := 2; i < len(ring); i++ {
		area += turn(ring[0], ring[i-1], ring[i])
	}
	return area
}

// bridgeEnd returns the nearest corner of the ring, to the right of a hole's rightmost corner, that can be seen
// from it.
func (r *reader) bridgeEnd(ring []ringCorner, from ringCorner) int {
	var candidates []int
	for i, corner := range ring {
		if corner.x >= from.x && opensTowards(ring, i, from) {
			candidates = append(candidates, i)
		}
	}
	distance := func(i int) float64 { return math.Abs(ring[i].x-from.x) + math.Abs(ring[i].y-from.y) }
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	r.spend(4 * len(ring))
	for _, i := range candidates {
		if !r.spend(len(ring)) || !crosses(ring, from, ring[i]) {
			return i
		}
	}
	return 0 // the hole is not inside the outline
}

// opensTowards reports whether a point lies within the ring's inner angle at a corner.
func opensTowards(ring []ringCorner, i int, point ringCorner) bool {
	before, corner, after := ring[(i+len(ring)-1)%len(ring)], ring[i], ring[(i+1)%len(ring)]
	if turn(before, corner, after) >= 0 {
		return turn(before, corner, point) > 0 && turn(corner, after, point) > 0
	}
	return turn(before, corner, point) > 0 || turn(corner, after, point) > 0
}

func crosses(ring []ringCorner, from, to ringCorner) bool {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if turn(from, to, a)*turn(from, to, b) < 0 && turn(a, b, from)*turn(a, b, to) < 0 {
			return true
		}
	}
	return false
}
