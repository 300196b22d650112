// Package clip cuts triangles and lines to the view volume, in clip space and before the divide.
package clip

import "softrender/internal/camtrans"

// Vertex is a point in clip space.
type Vertex struct {
	Position camtrans.Vec4
	// Attribute is carried through the cuts, linearly in clip space.
	Attribute float64
	// Trusted marks a vertex that the caller has already found to be inside. It is never cut off,
	// so it stays shared with neighbours that were not clipped at all.
	Trusted bool
	// Label is the caller's own. It is 0 in vertices that clipping made.
	Label int
}

// Volume keeps -w <= z <= w, Left·w <= x <= Right·w and Bottom·w <= y <= Top·w.
// Sides beyond -1..1 make a guard band.
type Volume struct {
	Left, Right, Bottom, Top float64
}

const planeCount = 6

// Polygon is room for a clipped triangle. Each plane adds a corner; rounding can make a
// degenerate polygon cross a plane more often, so there is room to spare.
type Polygon [2 * (3 + planeCount)]Vertex

func (v Volume) planes() [planeCount]camtrans.Vec4 {
	return [...]camtrans.Vec4{
		{0, 0, 1, 1}, {0, 0, -1, 1},
		{1, 0, 0, -v.Left}, {-1, 0, 0, v.Right},
		{0, 1, 0, -v.Bottom}, {0, -1, 0, v.Top},
	}
}

// distance is not negative on the kept side of plane.
func (p *Vertex) distance(plane camtrans.Vec4) float64 {
	d := plane.Dot(p.Position)
	if p.Trusted {
		return max(d, 0)
	}
	return d
}

// cut always starts from the inside vertex, so two triangles that share an edge get the same bits.
func cut(inside, outside *Vertex, insideDistance, outsideDistance float64) Vertex {
	t := insideDistance / (insideDistance - outsideDistance)
	between := func(a, b float64) float64 { return a + float64(t*(b-a)) }
	made := Vertex{Attribute: between(inside.Attribute, outside.Attribute)}
	for i := range made.Position {
		made.Position[i] = between(inside.Position[i], outside.Position[i])
	}
	return made
}

func finite(vertices ...Vertex) bool {
	for _, v := range vertices {
		// Any infinity or NaN reaches the sum, and makes sum-sum NaN.
		if sum := v.Position.Dot(camtrans.Vec4{1, 1, 1, 1}); sum-sum != 0 {
			return false
		}
	}
	return true
}

// Triangle returns the convex part of a triangle that lies inside, in the same winding, by
// Sutherland and Hodgman's method. A triangle that is not finite has none. The result lives in room.
func (v Volume) Triangle(corners [3]Vertex, room *[2]Polygon) []Vertex {
	if !finite(corners[:]...) {
		return nil
	}
	polygon := room[0][:copy(room[0][:], corners[:])]
	for i, plane := range v.planes() {
		kept := room[(i+1)%2][:0]
		from := &polygon[len(polygon)-1]
		fromDistance := from.distance(plane)
		for j := range polygon {
			to := &polygon[j]
			toDistance := to.distance(plane)
			if fromDistance > 0 && toDistance < 0 {
				kept = append(kept, cut(from, to, fromDistance, toDistance))
			} else if fromDistance < 0 && toDistance > 0 {
				kept = append(kept, cut(to, from, toDistance, fromDistance))
			}
			if toDistance >= 0 {
				kept = append(kept, *to)
			}
			from, fromDistance = to, toDistance
		}
		polygon = kept
		if len(polygon) < 3 {
			return nil
		}
	}
	return polygon
}

// Line returns the part of a line that lies inside, and whether there is any.
func (v Volume) Line(ends [2]Vertex) ([2]Vertex, bool) {
	if !finite(ends[:]...) {
		return ends, false
	}
	for _, plane := range v.planes() {
		switch first, second := ends[0].distance(plane), ends[1].distance(plane); {
		case first < 0 && second < 0:
			return ends, false
		case first < 0:
			ends[0] = cut(&ends[1], &ends[0], second, first)
		case second < 0:
			ends[1] = cut(&ends[0], &ends[1], first, second)
		}
	}
	return ends, true
}
