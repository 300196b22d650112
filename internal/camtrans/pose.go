package camtrans

import "softrender/internal/exact"

// parallelSine is the sine of the least angle at which two directions still span a plane.
const parallelSine = 1e-9

// LookAlong returns the pose at eye that faces along look, with up as nearly upwards as it can be.
// It reports false when look or up is zero, or when the two are parallel.
func LookAlong(eye, look, up Vec3) (Pose, bool) {
	w := look.Normalized().Negated()
	v := up.Normalized().Across(w)
	if w == (Vec3{}) || !(v.Length() > parallelSine) {
		return Pose{}, false
	}
	// A second pass removes what cancellation left of w, when up is close to it.
	v = v.Unit().Across(w).Unit()
	return Pose{Eye: eye, U: v.Cross(w), V: v, W: w}, true
}

// Placement returns the matrix from view to world space, the inverse of View.
func (p Pose) Placement() Mat4 { return FromColumns(p.U, p.V, p.W, p.Eye) }

// Yaw turns the camera to its right.
func (p Pose) Yaw(degrees float64) Pose {
	p.U, p.W = turn(p.U, p.W, degrees)
	return p
}

// Pitch makes the camera look up.
func (p Pose) Pitch(degrees float64) Pose {
	p.V, p.W = turn(p.V, p.W, degrees)
	return p
}

// Roll turns the camera anticlockwise, and so the picture clockwise.
func (p Pose) Roll(degrees float64) Pose {
	p.U, p.V = turn(p.U, p.V, degrees)
	return p
}

// Move shifts the eye in the camera's own frame.
func (p Pose) Move(right, up, forward float64) Pose {
	p.Eye = p.Eye.Add(p.U.Scale(right).Add(p.V.Scale(up)).Sub(p.W.Scale(forward)))
	return p
}

// turn rotates two axes in their plane, a towards b.
func turn(a, b Vec3, degrees float64) (Vec3, Vec3) {
	sin, cos := exact.SinCos(degrees)
	return a.Scale(cos).Add(b.Scale(sin)), b.Scale(cos).Sub(a.Scale(sin))
}
