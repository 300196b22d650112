package camtrans

// Pose is where a camera stands and its orthonormal frame: U right, V up, W backwards.
type Pose struct {
	Eye, U, V, W Vec3
}

// Lens is a view volume in OpenGL's terms. Left, Right, Bottom and Top lie on the near plane.
type Lens struct {
	Orthographic             bool
	Left, Right, Bottom, Top float64
	Near, Far                float64
	// Distortion and then Shear act on a ray before the edges above are measured. Shear is K's skew over its fx.
	Distortion Distortion
	Shear      float64
}

// Camera is a lens at a pose.
type Camera struct {
	Pose
	Lens
}

// View returns the matrix from world to view space.
func (p Pose) View() Mat4 {
	row := func(axis Vec3) Vec4 { return Vec4{axis[0], axis[1], axis[2], 0 - axis.Dot(p.Eye)} }
	return Mat4{row(p.U), row(p.V), row(p.W), {0, 0, 0, 1}}
}

// Projection returns the matrix from view to clip space: near maps to NDC z = -1, far to +1.
func (l Lens) Projection() Mat4 {
	width, height, depth := l.Right-l.Left, l.Top-l.Bottom, l.Far-l.Near
	if l.Orthographic {
		return Mat4{
			{2 / width, 0, 0, 0 - (l.Right+l.Left)/width},
			{0, 2 / height, 0, 0 - (l.Top+l.Bottom)/height},
			{0, 0, -2 / depth, 0 - (l.Far+l.Near)/depth},
			{0, 0, 0, 1},
		}
	}
	return Mat4{
		{2 * l.Near / width, 0, (l.Right + l.Left) / width, 0},
		{0, 2 * l.Near / height, (l.Top + l.Bottom) / height, 0},
		{0, 0, -(l.Far + l.Near) / depth, -2 * l.Far * l.Near / depth},
		{0, 0, -1, 0},
	}
}

// Viewport returns the matrix from NDC to the pixel rectangle, rows going down, and depth 0..1.
func Viewport(x, y, width, height float64) Mat4 {
	halfWidth, halfHeight := float64(width/2), float64(height/2)
	return Mat4{
		{halfWidth, 0, 0, x + halfWidth},
		{0, -halfHeight, 0, y + halfHeight},
		{0, 0, 0.5, 0.5},
		{0, 0, 0, 1},
	}
}
