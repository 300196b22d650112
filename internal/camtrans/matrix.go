package camtrans

// Mat4 is a matrix as four rows.
type Mat4 [4]Vec4

// Identity returns the matrix that changes nothing.
func Identity() Mat4 { return Scaling(Vec3{1, 1, 1}) }

// Translation returns the matrix that moves points by t.
func Translation(t Vec3) Mat4 {
	return Mat4{{1, 0, 0, t[0]}, {0, 1, 0, t[1]}, {0, 0, 1, t[2]}, {0, 0, 0, 1}}
}

// Scaling returns the matrix that scales each axis about the origin.
func Scaling(s Vec3) Mat4 {
	return Mat4{{s[0], 0, 0, 0}, {0, s[1], 0, 0}, {0, 0, s[2], 0}, {0, 0, 0, 1}}
}

// Mul returns m·first, in which first acts first.
func (m Mat4) Mul(first Mat4) Mat4 {
	columns := first.Transposed()
	return Mat4{columns.Apply(m[0]), columns.Apply(m[1]), columns.Apply(m[2]), columns.Apply(m[3])}
}

// Transposed swaps rows and columns.
func (m Mat4) Transposed() Mat4 {
	var t Mat4
	for row := range 4 {
		t[row] = Vec4{m[0][row], m[1][row], m[2][row], m[3][row]}
	}
	return t
}

// Apply returns m·v.
func (m Mat4) Apply(v Vec4) Vec4 { return Vec4{m[0].Dot(v), m[1].Dot(v), m[2].Dot(v), m[3].Dot(v)} }

// Point transforms a point and divides by w.
func (m Mat4) Point(p Vec3) Vec3 { return m.Apply(p.Homogeneous()).Divided() }

// Direction transforms a direction, which translation leaves alone.
func (m Mat4) Direction(d Vec3) Vec3 { return m.Apply(Vec4{d[0], d[1], d[2], 0}).XYZ() }

// IsAffine reports whether m leaves w alone.
func (m Mat4) IsAffine() bool { return m[3] == Vec4{0, 0, 0, 1} }

// Mirrors reports whether m's linear part has a negative determinant, which swaps front and back.
// A flattening does not, whichever sign rounding leaves its determinant with.
func (m Mat4) Mirrors() bool {
	if m[0].XYZ().Dot(m[1].XYZ().Cross(m[2].XYZ())) >= 0 {
		return false
	}
	determinant, terms := m.cofactor(3, 3)
	return determinant < -cancelled*terms
}

// NormalMatrix returns a positive multiple of the inverse transpose of m's linear part.
// It is made of cofactors, so a singular matrix has one too.
func (m Mat4) NormalMatrix() Mat4 {
	sign := 1.0
	if m.Mirrors() {
		sign = -1
	}
	normal := Identity()
	for row := range 3 {
		c := m[(row+1)%3].XYZ().Cross(m[(row+2)%3].XYZ()).Scale(sign)
		normal[row] = Vec4{c[0], c[1], c[2], 0}
	}
	return normal
}

// FromColumns returns the affine matrix that takes the three axes to x, y and z, and the origin to t.
func FromColumns(x, y, z, t Vec3) Mat4 {
	return Mat4{{x[0], y[0], z[0], t[0]}, {x[1], y[1], z[1], t[1]}, {x[2], y[2], z[2], t[2]}, {0, 0, 0, 1}}
}

// Column returns the first three entries of a column: an axis's image, or for 3 the translation.
func (m Mat4) Column(i int) Vec3 { return Vec3{m[0][i], m[1][i], m[2][i]} }

// IsFinite reports whether every entry is a number.
func (m Mat4) IsFinite() bool {
	return Finite(m[0][:]...) && Finite(m[1][:]...) && Finite(m[2][:]...) && Finite(m[3][:]...)
}
