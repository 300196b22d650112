package camtrans

import "math"

const (
	// A shortcut is taken only where the matrix has the right form to within rounding.
	formTolerance = 1e-15
	// A determinant this much smaller than the terms it was summed from is rounding error.
	cancelled = 1e-14
)

// Inverse returns the inverse of m by the cheapest method that is right for it,
// and false for a singular matrix.
func (m Mat4) Inverse() (Mat4, bool) {
	var inverse Mat4
	switch orthogonal, unit := m.form(); {
	case orthogonal && unit:
		inverse = m.rigidInverse()
	case orthogonal:
		inverse = m.scaledInverse()
	default:
		return m.generalInverse()
	}
	return inverse, inverse.IsFinite()
}

// form reports whether m is affine with its axes at right angles, and whether they have length 1.
func (m Mat4) form() (orthogonal, unit bool) {
	orthogonal, unit = m.IsAffine(), true
	for i := range 3 {
		axis, next := m.Column(i), m.Column((i+1)%3)
		orthogonal = orthogonal && math.Abs(axis.Normalized().Dot(next.Normalized())) <= formTolerance
		unit = unit && math.Abs(axis.Dot(axis)-1) <= formTolerance
	}
	return orthogonal, unit
}

// rigidInverse inverts translate·rotate by transposing.
func (m Mat4) rigidInverse() Mat4 {
	return Pose{Eye: m.Column(3), U: m.Column(0), V: m.Column(1), W: m.Column(2)}.View()
}

// scaledInverse inverts translate·rotate·scale, dividing each axis by its squared length too.
func (m Mat4) scaledInverse() Mat4 {
	inverse := m.rigidInverse()
	for row := range 3 {
		squared := m.Column(row).Dot(m.Column(row))
		for column := range 4 {
			inverse[row][column] /= squared
		}
	}
	return inverse
}

// generalInverse divides the transposed cofactors by the determinant.
func (m Mat4) generalInverse() (Mat4, bool) {
	// Expanding along the last row keeps a large translation out of an affine determinant.
	var determinant, terms float64
	for column, entry := range m[3] {
		cofactor, size := m.cofactor(3, column)
		determinant += float64(entry * cofactor)
		terms += float64(math.Abs(entry) * size)
	}
	if !(math.Abs(determinant) > cancelled*terms) {
		return Mat4{}, false
	}
	var inverse Mat4
	for row := range 4 {
		for column := range 4 {
			cofactor, _ := m.cofactor(row, column)
			inverse[column][row] = cofactor / determinant
		}
	}
	if m.IsAffine() {
		inverse[3] = m[3]
	}
	return inverse, inverse.IsFinite()
}

// cofactor returns the signed minor of an entry, and the summed magnitudes of its six terms.
func (m Mat4) cofactor(row, column int) (value, size float64) {
	others := [4][3]int{{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}}
	rows, columns := others[row], others[column]
	a, b, c := m[rows[0]], m[rows[1]], m[rows[2]]
	for i := range 3 {
		x, y, z := columns[i], columns[(i+1)%3], columns[(i+2)%3]
		even, odd := float64(a[x]*b[y]*c[z]), float64(a[x]*b[z]*c[y])
		value += even - odd
		size += math.Abs(even) + math.Abs(odd)
	}
	if (row+column)%2 == 1 {
		value = 0 - value
	}
	return value, size
}
