package camtrans

import "softrender/internal/exact"

// Perspective returns the symmetric lens with a vertical angle and a ratio of width to height.
func Perspective(fov, aspect, near, far float64) Lens {
	top := float64(near * HalfTangent(fov))
	right := float64(top * aspect)
	return Lens{Left: -right, Right: right, Bottom: -top, Top: top, Near: near, Far: far}
}

// PerspectiveAngles returns the symmetric lens with separate horizontal and vertical angles.
func PerspectiveAngles(fovX, fovY, near, far float64) Lens {
	right, top := float64(near*HalfTangent(fovX)), float64(near*HalfTangent(fovY))
	return Lens{Left: -right, Right: right, Bottom: -top, Top: top, Near: near, Far: far}
}

// Orthographic returns the centred parallel lens with a full height and a ratio of width to height.
func Orthographic(height, aspect, near, far float64) Lens {
	top := float64(height / 2)
	right := float64(top * aspect)
	return Lens{Orthographic: true, Left: -right, Right: right, Bottom: -top, Top: top, Near: near, Far: far}
}

// HalfTangent returns how far an angle of view reaches to each side at distance 1.
func HalfTangent(fov float64) float64 { return exact.Tan(float64(fov / 2)) }

// Angles returns a perspective lens's horizontal and vertical angles of view.
func (l Lens) Angles() (fovX, fovY float64) {
	between := func(low, high float64) float64 { return exact.Atan2(high, l.Near) - exact.Atan2(low, l.Near) }
	return between(l.Left, l.Right), between(l.Bottom, l.Top)
}

// WithPlanes moves the near and far planes and keeps the sides of the view volume.
func (l Lens) WithPlanes(near, far float64) Lens {
	if !l.Orthographic {
		sides := Vec4{l.Left, l.Right, l.Bottom, l.Top}.Scale(near / l.Near)
		l.Left, l.Right, l.Bottom, l.Top = sides[0], sides[1], sides[2], sides[3]
	}
	l.Near, l.Far = near, far
	return l
}

// Factors are the four steps of the camtrans factorisation, in the order they act.
// Their product leaves depth running from 0 at the near plane to -1 at the far one.
type Factors struct {
	Translate, Rotate, Scale, Unhinge Mat4
}

// Factors returns the camtrans factorisation, which only a symmetric perspective camera has.
func (c Camera) Factors() (Factors, bool) {
	if c.Orthographic || c.IsWarped() || c.Left != -c.Right || c.Bottom != -c.Top {
		return Factors{}, false
	}
	hinge := -c.Near / c.Far
	return Factors{
		Translate: Translation(c.Eye.Negated()),
		Rotate:    Pose{U: c.U, V: c.V, W: c.W}.View(),
		Scale:     Scaling(Vec3{c.Near / (c.Far * c.Right), c.Near / (c.Far * c.Top), 1 / c.Far}),
		Unhinge:   Mat4{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1 / (1 + hinge), -hinge / (1 + hinge)}, {0, 0, -1, 0}},
	}, true
}
