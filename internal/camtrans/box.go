package camtrans

import "math"

// Box is an axis-aligned box.
type Box struct {
	Min, Max Vec3
}

// EmptyBox returns the box that holds nothing.
func EmptyBox() Box {
	inf := math.Inf(1)
	return Box{Vec3{inf, inf, inf}, Vec3{-inf, -inf, -inf}}
}

// IsEmpty reports whether b holds nothing.
func (b Box) IsEmpty() bool { return b.Min[0] > b.Max[0] }

// With returns b grown to hold p.
func (b Box) With(p Vec3) Box { return b.Union(Box{p, p}) }

// Union returns the smallest box that holds b and other.
func (b Box) Union(other Box) Box {
	for axis := range 3 {
		b.Min[axis] = min(b.Min[axis], other.Min[axis])
		b.Max[axis] = max(b.Max[axis], other.Max[axis])
	}
	return b
}

// Center returns the middle of b.
func (b Box) Center() Vec3 { return b.Min.Add(b.Max).Scale(0.5) }

// Size returns the lengths of b's sides.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Corners returns b's eight corners.
func (b Box) Corners() [8]Vec3 {
	var corners [8]Vec3
	ends := [2]Vec3{b.Min, b.Max}
	for i := range corners {
		corners[i] = Vec3{ends[i&1][0], ends[i>>1&1][1], ends[i>>2][2]}
	}
	return corners
}
