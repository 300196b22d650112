package render

import "softrender/internal/camtrans"

// Vector is a point or a direction: x, y and z.
type Vector [3]float64

// Matrix is four rows, and acts on column vectors. Those that the functions here give have the same bits on every
// processor, which math.Sin and a plain product do not promise.
type Matrix [4][4]float64

// Translate returns the matrix that moves by offset.
func Translate(offset Vector) Matrix { return matrixOf(camtrans.Translation(camtrans.Vec3(offset))) }

// Scale returns the matrix that multiplies each axis by its factor.
func Scale(factors Vector) Matrix { return matrixOf(camtrans.Scaling(camtrans.Vec3(factors))) }

// Rotate returns the matrix that turns about an axis through the origin, by the right-hand rule.
func Rotate(axis Vector, degrees float64) Matrix {
	return matrixOf(camtrans.Rotation(camtrans.Vec3(axis), degrees))
}

// Then returns the matrix that does what m does, and then what next does.
func (m Matrix) Then(next Matrix) Matrix { return matrixOf(next.inner().Mul(m.inner())) }

func matrixOf(m camtrans.Mat4) Matrix { return Matrix{m[0], m[1], m[2], m[3]} }

// inner takes nil for the identity.
func (m *Matrix) inner() camtrans.Mat4 {
	if m == nil {
		return camtrans.Identity()
	}
	return camtrans.Mat4{m[0], m[1], m[2], m[3]}
}
