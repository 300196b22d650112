package camtrans

import "softrender/internal/exact"

// Rotation turns about an axis through the origin by the right-hand rule. The axis may have any
// length but zero. Multiples of 90 degrees about x, y or z are exact.
func Rotation(axis Vec3, degrees float64) Mat4 {
	n := axis.Normalized()
	sin, cos := exact.SinCos(degrees)
	// The part along the axis stays, and the part across it turns.
	return linear(func(p Vec3) Vec3 {
		along := n.Scale(n.Dot(p))
		return along.Add(p.Sub(along).Scale(cos)).Add(n.Cross(p).Scale(sin))
	})
}

// Reflection mirrors in the plane through the origin with the given normal.
func Reflection(normal Vec3) Mat4 {
	n := normal.Normalized()
	return linear(func(p Vec3) Vec3 { return p.Sub(n.Scale(2 * n.Dot(p))) })
}

// Shear makes coordinate i gain factors[i][j] times coordinate j. The diagonal is not read.
func Shear(factors [3][3]float64) Mat4 {
	m := Identity()
	for i, row := range factors {
		copy(m[i][:], row[:])
		m[i][i] = 1
	}
	return m
}

// Flattening is the parallel projection onto the plane n·p = distance, with n the unit normal.
func Flattening(normal Vec3, distance float64) Mat4 {
	n := normal.Normalized()
	return Translation(n.Scale(distance)).Mul(linear(func(p Vec3) Vec3 { return p.Across(n) }))
}

// CentralProjection projects from the origin onto the plane z = -distance.
func CentralProjection(distance float64) Mat4 {
	m := Identity()
	m[3] = Vec4{0, 0, -1 / distance, 0}
	return m
}

// About returns m acting round a pivot instead of the origin.
func (m Mat4) About(pivot Vec3) Mat4 {
	return Translation(pivot).Mul(m).Mul(Translation(pivot.Negated()))
}

// linear returns the matrix of a linear map.
func linear(image func(Vec3) Vec3) Mat4 {
	return FromColumns(image(Vec3{1, 0, 0}), image(Vec3{0, 1, 0}), image(Vec3{0, 0, 1}), Vec3{})
}
