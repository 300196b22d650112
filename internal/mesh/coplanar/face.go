package coplanar

import (
	"math"
	"slices"

	"softrender/internal/camtrans"
)

// parallelCosine allows the normals of two faces in one plane to differ by 0.8 degrees, as rounding makes those of
// small triangles do.
const parallelCosine = 0.9999

// face is a triangle in the world. Its corners run anticlockwise round its unit normal.
type face struct {
	corners [3]camtrans.Vec3
	normal  camtrans.Vec3
	area    float64
}

// overlaps reports whether two faces are turned the same way, and share an area over which they stay within
// tolerance of each other. Only that area is measured: beyond it, a small error in either plane grows without bound.
// The sides of f are first moved in by inset, so that its sign says whether faces that only touch count.
func (f *face) overlaps(other *face, tolerance, inset float64) bool {
	if !(f.normal.Dot(other.normal) > parallelCosine) {
		return false
	}
	// Sutherland-Hodgman clipping to the three sides of f.
	var room [2][8]camtrans.Vec3
	shared := append(room[0][:0], other.corners[:]...)
	for side, from := range f.corners {
		inwards := f.normal.Cross(f.corners[(side+1)%3].Sub(from)).Unit()
		kept := room[(side+1)%2][:0]
		for i, p := range shared {
			next := shared[(i+1)%len(shared)]
			here, there := p.Sub(from).Dot(inwards)-inset, next.Sub(from).Dot(inwards)-inset
			if here > 0 {
				kept = append(kept, p)
			}
			if here > 0 != (there > 0) {
				kept = append(kept, p.Add(next.Sub(p).Scale(here/(here-there))))
			}
		}
		if len(kept) < 3 {
			return false
		}
		shared = kept
	}
	for _, p := range shared {
		if !(math.Abs(p.Sub(f.corners[0]).Dot(f.normal)) <= tolerance) {
			return false
		}
	}
	return true
}

// isBeside reports whether a side of either face has all of the other beyond it, by more than the margin.
func (f *face) isBeside(other *face, margin float64) bool {
	return f.shutsOut(other, margin) || other.shutsOut(f, margin)
}

// shutsOut is written out in scalars, as it is the test that most neighbours in a plane end at.
func (f *face) shutsOut(other *face, margin float64) bool {
	n := &f.normal
	for side := range f.corners {
		from, to := &f.corners[side], &f.corners[(side+1)%3]
		dx, dy, dz := to[0]-from[0], to[1]-from[1], to[2]-from[2]
		x, y := float64(n[1]*dz)-float64(n[2]*dy), float64(n[2]*dx)-float64(n[0]*dz)
		z := float64(n[0]*dy) - float64(n[1]*dx)
		limit := -margin * math.Sqrt(float64(x*x)+float64(y*y)+float64(z*z))
		beyond := func(p *camtrans.Vec3) bool {
			return float64((p[0]-from[0])*x)+float64((p[1]-from[1])*y)+float64((p[2]-from[2])*z) < limit
		}
		if beyond(&other.corners[0]) && beyond(&other.corners[1]) && beyond(&other.corners[2]) {
			return true
		}
	}
	return false
}

// duplicates reports whether two faces have the same corners, in any order.
func (f *face) duplicates(other *face, tolerance float64) bool {
	for _, corner := range f.corners {
		near := func(p camtrans.Vec3) bool { return p.Sub(corner).Length() <= tolerance }
		if !slices.ContainsFunc(other.corners[:], near) {
			return false
		}
	}
	return true
}
