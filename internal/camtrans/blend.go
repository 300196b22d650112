package camtrans

// Blending is a way to turn from one orientation to another.
type Blending uint8

// The ways to blend rotations.
const (
	ByQuaternion Blending = iota // along the short arc, at an even rate
	ByBasis                      // the x and y axes linearly, then squared up
)

// Lerp returns the value a share t of the way from a to b, exactly a at 0 and b at 1.
func Lerp(a, b, t float64) float64 {
	if a == b {
		return a
	}
	return float64(a*(1-t)) + float64(b*t)
}

// Lerp returns the point a share t of the way from a to b.
func (a Vec3) Lerp(b Vec3, t float64) Vec3 {
	return Vec3{Lerp(a[0], b[0], t), Lerp(a[1], b[1], t), Lerp(a[2], b[2], t)}
}

// Blend returns the pose a share t of the way from p to end.
func (p Pose) Blend(end Pose, t float64, how Blending) Pose {
	switch t {
	case 0:
		return p
	case 1:
		return end
	}
	eye := p.Eye.Lerp(end.Eye, t)
	if how == ByBasis {
		x := p.U.Lerp(end.U, t)
		// At the midpoint of a half turn the axes cancel, and the quaternion takes over.
		if z := x.Cross(p.V.Lerp(end.V, t)); z.Length() > parallelSine {
			x = x.Unit()
			z = z.Across(x).Unit()
			return Pose{Eye: eye, U: x, V: z.Cross(x), W: z}
		}
	}
	turned := QuatOf(p.Placement()).Slerp(QuatOf(end.Placement()), t).Matrix()
	return Pose{Eye: eye, U: turned.Column(0), V: turned.Column(1), W: turned.Column(2)}
}

// Blend returns the matrix a share t of the way from m to end. Each is split into a pose and a
// stretch that holds its scale and shear; the stretch and the last row blend linearly.
func (m Mat4) Blend(end Mat4, t float64, how Blending) Mat4 {
	switch {
	case t == 0 || m == end:
		return m
	case t == 1:
		return end
	}
	from := m.nearestPose(end.nearestPose(Pose{U: Vec3{1, 0, 0}, V: Vec3{0, 1, 0}}))
	to := end.nearestPose(from)
	// A mirror can lie in any axis. Where only one end has it, it goes where the least turn is left.
	if m.Mirrors() && !end.Mirrors() {
		from = from.halfTurnedTowards(to)
	} else if end.Mirrors() && !m.Mirrors() {
		to = to.halfTurnedTowards(from)
	}
	pose := from.Blend(to, t, how)
	fromView, toView, placement := from.View(), to.View(), pose.Placement()
	var axes [3]Vec3
	for i := range axes {
		stretch := fromView.Direction(m.Column(i)).Lerp(toView.Direction(end.Column(i)), t)
		axes[i] = placement.Direction(stretch)
	}
	blended := FromColumns(axes[0], axes[1], axes[2], pose.Eye)
	for i := range blended[3] {
		blended[3][i] = Lerp(m[3][i], end[3][i], t)
	}
	return blended
}

// nearestPose squares up m's axes into a right-handed frame. Where m flattens space,
// the axes it has lost follow those of fallback.
func (m Mat4) nearestPose(fallback Pose) Pose {
	x, y, z := m.Column(0).Normalized(), m.Column(1).Normalized(), m.Column(2).Normalized()
	kept := y.Add(z).Normalized()
	u := firstDirection(x, y.Cross(z), fallback.U.Across(kept), fallback.V.Across(kept))
	v := firstDirection(y.Across(u), z.Cross(u), fallback.V.Across(u), fallback.U.Across(u)).Across(u).Unit()
	return Pose{Eye: m.Column(3), U: u, V: v, W: u.Cross(v)}
}

// firstDirection returns the first candidate that has a length, at length 1.
func firstDirection(candidates ...Vec3) Vec3 {
	for _, c := range candidates {
		if c.Length() > parallelSine {
			return c.Unit()
		}
	}
	return Vec3{}
}

// halfTurnedTowards returns whichever of p and its half turns about its own axes is nearest goal.
func (p Pose) halfTurnedTowards(goal Pose) Pose {
	agreement := func(q Pose) float64 { return q.U.Dot(goal.U) + q.V.Dot(goal.V) + q.W.Dot(goal.W) }
	best := p
	for _, q := range []Pose{p.Yaw(180), p.Pitch(180), p.Roll(180)} {
		if agreement(q) > agreement(best) {
			best = q
		}
	}
	return best
}
