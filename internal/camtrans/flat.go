package camtrans

// Flat is a Camera laid out as the public render.Camera is, whose vectors have the type V. A value of either type
// can be assigned to the other, so that package and the command share one conversion.
type Flat[V ~[3]float64] = struct {
	Eye, Right, Up, Back V
	Orthographic         bool
	Frustum              [4]float64
	Near, Far            float64
	Distortion           Coefficients
	Shear                float64
}

// Flatten keeps every bit of the camera.
func Flatten[V ~[3]float64](c Camera) Flat[V] {
	return Flat[V]{
		Eye: V(c.Eye), Right: V(c.U), Up: V(c.V), Back: V(c.W), Orthographic: c.Orthographic,
		Frustum: [4]float64{c.Left, c.Right, c.Bottom, c.Top}, Near: c.Near, Far: c.Far,
		Distortion: c.Distortion, Shear: c.Shear,
	}
}

// Unflatten undoes Flatten.
func Unflatten[V ~[3]float64](c Flat[V]) Camera {
	return Camera{
		Pose: Pose{Eye: Vec3(c.Eye), U: Vec3(c.Right), V: Vec3(c.Up), W: Vec3(c.Back)},
		Lens: Lens{
			Orthographic: c.Orthographic, Near: c.Near, Far: c.Far, Distortion: c.Distortion, Shear: c.Shear,
			Left: c.Frustum[0], Right: c.Frustum[1], Bottom: c.Frustum[2], Top: c.Frustum[3],
		},
	}
}
