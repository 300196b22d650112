package surface

import (
	"math"

	"softrender/internal/camtrans"
)

// longestFan is the most corners that a convex polygon may have and still be cut as a fan.
// A larger fan is all long slivers, which are slow to draw.
const longestFan = 16

// Triangulator cuts polygons into triangles. The zero value is ready to use, by one goroutine
// at a time, and allocates only when a polygon is larger than any before it.
type Triangulator struct {
	points []point
	ears   earClipper
}

// point is a polygon's corner in the plane, where the outline runs anticlockwise.
type point [2]float64

// turn is twice the signed area of a triangle: positive when it runs anticlockwise.
func turn(a, b, c point) float64 {
	return float64((b[0]-a[0])*(c[1]-a[1])) - float64((b[1]-a[1])*(c[0]-a[0]))
}

// Append adds exactly len(outline)-2 triangles to dst, as indices into outline and with its
// winding. They lie inside the outline unless it crosses itself.
func (t *Triangulator) Append(dst [][3]uint32, outline [][3]float32) [][3]uint32 {
	switch n := len(outline); {
	case n < 3:
		return dst
	case n == 3:
		return append(dst, [3]uint32{0, 1, 2})
	case n == 4:
		return appendQuad(dst, (*[4][3]float32)(outline))
	}
	t.project(outline)
	switch {
	case !isConvex(t.points):
		return t.ears.clip(dst, t.points)
	case len(outline) <= longestFan:
		return appendFan(dst, uint32(len(outline)))
	default:
		return appendHalves(dst, 0, uint32(len(outline)-1))
	}
}

// appendQuad cuts from the first corner, unless the halves then fold over and the other
// diagonal does better.
func appendQuad(dst [][3]uint32, q *[4][3]float32) [][3]uint32 {
	a, b, c, d := widen(&q[0]), widen(&q[1]), widen(&q[2]), widen(&q[3])
	if fold := agreement(a, b, c, d); fold < 0 && agreement(b, c, d, a) > fold {
		return append(dst, [3]uint32{0, 1, 3}, [3]uint32{1, 2, 3})
	}
	return append(dst, [3]uint32{0, 1, 2}, [3]uint32{0, 2, 3})
}

// agreement is positive when triangles abc and acd face the same way.
func agreement(a, b, c, d vector) float64 {
	diagonal := c.sub(a)
	return b.sub(a).cross(diagonal).dot(diagonal.cross(d.sub(a)))
}

func appendFan(dst [][3]uint32, n uint32) [][3]uint32 {
	for i := uint32(2); i < n; i++ {
		dst = append(dst, [3]uint32{0, i - 1, i})
	}
	return dst
}

// appendHalves fills the convex polygon first..last by splitting it at its middle corner.
func appendHalves(dst [][3]uint32, first, last uint32) [][3]uint32 {
	if last-first < 2 {
		return dst
	}
	middle := first + (last-first)/2
	dst = append(dst, [3]uint32{first, middle, last})
	return appendHalves(appendHalves(dst, first, middle), middle, last)
}

// project drops the axis along which the polygon faces most. That rounds nothing, so corners
// that coincide or line up in space still do in the plane.
func (t *Triangulator) project(outline [][3]float32) {
	var sum vector
	origin := widen(&outline[0])
	for i := 2; i < len(outline); i++ {
		sum = sum.add(widen(&outline[i-1]).sub(origin).cross(widen(&outline[i]).sub(origin)))
	}
	normal, axis := camtrans.Vec3{sum.x, sum.y, sum.z}, 0
	for k := range normal {
		if math.Abs(normal[k]) > math.Abs(normal[axis]) {
			axis = k
		}
	}
	u, v := (axis+1)%3, (axis+2)%3
	if normal[axis] < 0 {
		u, v = v, u
	}
	t.points = t.points[:0]
	for i := range outline {
		t.points = append(t.points, point{float64(outline[i][u]), float64(outline[i][v])})
	}
}

// isConvex reports whether the outline turns left at every corner. A corner without a turn may
// be a repeated point that hides a right turn, so it does not count.
func isConvex(points []point) bool {
	a, b := points[len(points)-2], points[len(points)-1]
	for _, c := range points {
		if turn(a, b, c) <= 0 {
			return false
		}
		a, b = b, c
	}
	return true
}
