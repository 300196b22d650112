package surface

import "slices"

// earClipper triangulates a concave polygon by cutting off ears: convex corners whose triangle
// holds no reflex corner. Cutting one changes only its neighbours, which go to the back of a
// queue, so the outline shrinks evenly and most triangles stay small.
type earClipper struct {
	points    []point
	ring      []ringNode
	remaining int
	// anchor is some corner that is still in the ring.
	anchor    uint32
	queue     []ticket
	reflex    pointTree
	triangles [][3]uint32
}

type ringNode struct {
	previous, next uint32
	// version rises when the corner changes or is cut off, which marks its older entries in the queue as
	// stale.
	version uint32
	gone    bool
}

type ticket struct{ corner, version uint32 }

// strictness says what may be cut. An outline that crosses itself runs out of true ears.
type strictness int

const (
	trueEars strictness = iota
	convexCorners
	anyCorner
)

func (e *earClipper) clip(dst [][3]uint32, points []point) [][3]uint32 {
	n := uint32(len(points))
	e.points, e.triangles, e.remaining, e.anchor = points, dst, len(points), 0
	e.ring = slices.Grow(e.ring[:0], len(points))[:n]
	for i := range n {
		e.ring[i] = ringNode{previous: (i + n - 1) % n, next: (i + 1) % n}
	}
	e.queue = e.queue[:0]
	e.reflex.reset(points)
	for i := range n {
		e.cutFlat(i)
	}
	for i := range n {
		if !e.ring[i].gone && e.turnAt(i) <= 0 {
			e.reflex.add(i)
		}
	}
	e.reflex.build()

	for level := trueEars; e.remaining > 2; {
		before := e.remaining
		e.sweep(level)
		if e.remaining == before || level != trueEars || e.reflex.exhausted() {
			level = min(level+1, anyCorner)
		}
	}
	dst, e.triangles = e.triangles, nil
	return dst
}

// sweep tries every corner, and again each one whose neighbour was cut.
func (e *earClipper) sweep(level strictness) {
	e.queue = e.queue[:0]
	for i, corner := 0, e.anchor; i < e.remaining; i, corner = i+1, e.ring[corner].next {
		e.queue = append(e.queue, ticket{corner, e.ring[corner].version})
	}
	for head := 0; head < len(e.queue) && e.remaining > 2; head++ {
		t := e.queue[head]
		if node := e.ring[t.corner]; node.version == t.version && e.mayCut(t.corner, level) {
			e.cut(t.corner)
			e.cutFlat(node.previous)
			e.cutFlat(node.next)
		}
	}
}

func (e *earClipper) turnAt(corner uint32) float64 {
	node := e.ring[corner]
	return turn(e.points[node.previous], e.points[corner], e.points[node.next])
}

func (e *earClipper) mayCut(corner uint32, level strictness) bool {
	if level == anyCorner {
		return true
	}
	node := e.ring[corner]
	return e.turnAt(corner) > 0 && (level == convexCorners ||
		!e.reflex.anyInside(&[3]point{e.points[node.previous], e.points[corner], e.points[node.next]}))
}

// cutFlat removes a corner that is a repeated point or the tip of a spike without width, and
// any that this exposes. Left in, they would make the corners beside them look like ears.
func (e *earClipper) cutFlat(corner uint32) {
	for e.remaining > 2 && !e.ring[corner].gone && e.isSpike(corner) {
		node := e.ring[corner]
		e.cut(corner)
		if corner = node.previous; !e.isSpike(corner) {
			corner = node.next
		}
	}
}

func (e *earClipper) isSpike(corner uint32) bool {
	node := e.ring[corner]
	a, b, c := e.points[node.previous], e.points[corner], e.points[node.next]
	return turn(a, b, c) == 0 && float64((a[0]-b[0])*(c[0]-b[0]))+float64((a[1]-b[1])*(c[1]-b[1])) >= 0
}

func (e *earClipper) cut(corner uint32) {
	node := &e.ring[corner]
	e.triangles = append(e.triangles, [3]uint32{node.previous, corner, node.next})
	e.ring[node.previous].next, e.ring[node.next].previous = node.next, node.previous
	node.gone = true
	node.version++
	e.remaining--
	e.anchor = node.next
	e.reflex.remove(corner)
	for _, neighbour := range [2]uint32{node.previous, node.next} {
		e.ring[neighbour].version++
		e.queue = append(e.queue, ticket{neighbour, e.ring[neighbour].version})
		if e.turnAt(neighbour) > 0 {
			e.reflex.remove(neighbour)
		}
	}
}
