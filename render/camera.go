package render

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
)

// Camera is a camera with nothing left to fit, in OpenGL's terms.
type Camera struct {
	// Eye is where it stands. Right, Up and Back are its axes, of length 1; it looks against Back.
	Eye, Right, Up, Back Vector
	Orthographic         bool
	// Frustum is the left, right, bottom and top of the view. In perspective they lie on the near plane.
	Frustum   [4]float64
	Near, Far float64
	// Distortion and then Shear move a ray before Frustum measures it. Shear is the skew of OpenCV's K over its fx.
	// ProjectionMatrix leaves both out.
	Distortion Distortion
	Shear      float64
}

// ViewMatrix returns the matrix from the world to the camera's space.
func (c Camera) ViewMatrix() Matrix { return matrixOf(c.inner().View()) }

// ProjectionMatrix returns the matrix from the camera's space to clip space, where near is z = -w and far z = w.
func (c Camera) ProjectionMatrix() Matrix { return matrixOf(c.inner().Projection()) }

func (c Camera) inner() camtrans.Camera { return camtrans.Unflatten(c) }

func cameraOf(c camtrans.Camera) Camera { return camtrans.Flatten[Vector](c) }

func (c Camera) check() error {
	inner, f := c.inner(), c.Frustum
	switch {
	case !(f[0] < f[1] && f[2] < f[3] && c.Near < c.Far && (c.Orthographic || c.Near > 0)):
		return invalid("%s sees nothing: its frustum is %v, from %g to %g", field("Camera"), f, c.Near, c.Far)
	case !inner.Projection().Mul(inner.View()).IsFinite() || !camtrans.Finite(c.Shear):
		return invalid("%s holds a number that is not finite, or is too large", field("Camera"))
	}
	// The tolerance passes axes that were written down with a few digits.
	const tolerance = 0.01
	miss := inner.U.Cross(inner.V).Sub(inner.W).Length()
	miss = max(miss, math.Abs(inner.U.Length()-1), math.Abs(inner.V.Length()-1), math.Abs(inner.U.Dot(inner.V)))
	if !(miss < tolerance) {
		return invalid("%s needs right-handed axes of length 1 at right angles", field("Camera"))
	}
	return framing.CheckDistortion(inner.Distortion, c.Orthographic)
}
