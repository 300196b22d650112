package camerafile

import (
	"errors"
	"math"

	"softrender/internal/camtrans"
)

// lensOfProjection undoes camtrans.Lens.Projection, and gives the file the matrix's planes unless it has its own.
func (r *reader) lensOfProjection() (camtrans.Lens, error) {
	if !r.ProjectionMatrix.hasShape(4, 4) {
		return camtrans.Lens{}, r.malformed("projection_opengl")
	}
	m, _ := r.ProjectionMatrix.matrix()
	lens := camtrans.Lens{Orthographic: m.IsAffine(), Near: 1, Shear: 0 - m[0][1]/m[0][0]}
	// A plane lies where NDC z, which is (a·z + b) / w, is -1 or 1.
	a, b := m[2][2], m[2][3]
	shiftX, shiftY, stray := m[0][2], m[1][2], max(math.Abs(m[0][3]), math.Abs(m[1][3]))
	near, far := b/(a-1), b/(a+1)
	if lens.Orthographic {
		shiftX, shiftY, stray = -m[0][3], -m[1][3], max(math.Abs(m[0][2]), math.Abs(m[1][2]))
		near, far = (b+1)/a, (b-1)/a
	}
	if !lens.Orthographic && m[3] != (camtrans.Vec4{2: -1}) || m[0][0] <= 0 || m[1][1] <= 0 || a >= 0 ||
		stray != 0 || m[1][0] != 0 || m[2][0] != 0 || m[2][1] != 0 {
		return lens, errors.New(`"projection_opengl" must be a matrix as glFrustum or glOrtho makes it, in rows; ` +
			`it may be transposed, or hold the view too`)
	}
	lens.Left, lens.Right = (shiftX-1)/m[0][0], (shiftX+1)/m[0][0]
	lens.Bottom, lens.Top = (shiftY-1)/m[1][1], (shiftY+1)/m[1][1]
	if r.Near == nil && camtrans.Finite(near) {
		r.Near = &near
	}
	if r.Far == nil && camtrans.Finite(far) && far > near {
		r.Far = &far
	}
	near, far, err := r.planes(lens.Orthographic)
	return lens.WithPlanes(near, far), err
}
