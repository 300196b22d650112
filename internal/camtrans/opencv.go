package camtrans

import (
	"errors"
	"fmt"
	"image"
	"math"
)

// Intrinsics are the entries of OpenCV's K, in which the top-left pixel's centre is (0, 0).
// For an orthographic lens the focal lengths are pixels per world unit, and nothing is divided by z.
type Intrinsics struct {
	FX, FY, CX, CY, Skew float64
}

// PixelCentre is how far OpenCV's pixel coordinates lie behind ours, COLMAP's and those of a transforms.json.
const PixelCentre = 0.5

// IntrinsicsOf checks a matrix K. Its errors read on from the matrix's name.
func IntrinsicsOf(k [3][3]float64) (Intrinsics, error) {
	const rounding = 1e-6
	in := Intrinsics{FX: k[0][0], FY: k[1][1], CX: k[0][2], CY: k[1][2], Skew: k[0][1]}
	switch {
	case !(max(math.Abs(k[1][0]), math.Abs(k[2][0]), math.Abs(k[2][1]), math.Abs(k[2][2]-1)) <= rounding):
		return in, errors.New("must be [[fx, skew, cx], [0, fy, cy], [0, 0, 1]]; the matrix may be transposed")
	case !Finite(in.FX, in.FY, in.CX, in.CY, in.Skew):
		return in, errors.New("holds a number that is not finite")
	case in.FX <= 0 || in.FY <= 0:
		return in, fmt.Errorf("has the focal lengths %g and %g; they must be more than 0", in.FX, in.FY)
	}
	// Decomposing a projection matrix leaves a trace of skew, far too little to move a pixel.
	if math.Abs(in.Skew) <= float64(rounding*in.FY) {
		in.Skew = 0
	}
	return in, nil
}

// Matrix returns K.
func (k Intrinsics) Matrix() [3][3]float64 {
	return [3][3]float64{{k.FX, k.Skew, k.CX}, {0, k.FY, k.CY}, {0, 0, 1}}
}

// Intrinsics returns K for a lens whose view fills the viewport.
func (l Lens) Intrinsics(viewport image.Rectangle) Intrinsics {
	width, height := float64(viewport.Dx()), float64(viewport.Dy())
	k := Intrinsics{
		FX: width / (l.Right - l.Left),
		FY: height / (l.Top - l.Bottom),
		CX: float64(viewport.Min.X) + float64(width*(-l.Left/(l.Right-l.Left))) - PixelCentre,
		CY: float64(viewport.Min.Y) + float64(height*(l.Top/(l.Top-l.Bottom))) - PixelCentre,
	}
	if !l.Orthographic {
		k.FX, k.FY = float64(k.FX*l.Near), float64(k.FY*l.Near)
	}
	k.Skew = float64(l.Shear * k.FX)
	return k
}

// Lens returns the lens that k describes, with its near plane at distance 1.
func (k Intrinsics) Lens(viewport image.Rectangle, isOrthographic bool) Lens {
	x := func(edge int) float64 { return (float64(edge) - PixelCentre - k.CX) / k.FX }
	y := func(edge int) float64 { return (k.CY + PixelCentre - float64(edge)) / k.FY }
	return Lens{
		Orthographic: isOrthographic, Near: 1, Shear: k.Skew / k.FX,
		Left: x(viewport.Min.X), Right: x(viewport.Max.X), Bottom: y(viewport.Max.Y), Top: y(viewport.Min.Y),
	}
}

// SwapConvention turns OpenGL's frame (y up, z backwards) into OpenCV's (y down, z forwards), and back.
func (p Pose) SwapConvention() Pose {
	p.V, p.W = p.V.Negated(), p.W.Negated()
	return p
}

// Rigid checks that a matrix is a rotation and a translation, as far as three decimals can tell, and returns it
// with an exact last row. Its errors read on from the matrix's name.
func Rigid(m Mat4) (Mat4, error) {
	const squareness, rounding = 5e-3, 1e-4
	last := m[3]
	m[3] = Vec4{0, 0, 0, 1}
	switch {
	case !(max(math.Abs(last[0]), math.Abs(last[1]), math.Abs(last[2]), math.Abs(last[3]-1)) <= rounding):
		return m, errors.New("must have the last row 0, 0, 0, 1; the matrix may be transposed")
	case !m.IsFinite():
		return m, errors.New("holds a number that is not finite")
	case !(m.unsquareness() <= squareness):
		return m, errors.New("scales or shears; its first three columns must be a rotation")
	case m.Mirrors():
		return m, errors.New("mirrors; its first three columns must be a rotation, with determinant +1")
	}
	return m, nil
}

// unsquareness returns how far m's axes are from being orthonormal.
func (m Mat4) unsquareness() (worst float64) {
	for i := range 3 {
		axis := m.Column(i)
		worst = max(worst, math.Abs(axis.Length()-1), math.Abs(axis.Dot(m.Column((i+1)%3))))
	}
	return worst
}

// PoseAt takes a rigid camera-to-world matrix as it is, or squares it up if its numbers were rounded.
func PoseAt(placement Mat4) Pose {
	pose := Pose{U: placement.Column(0), V: placement.Column(1), W: placement.Column(2), Eye: placement.Column(3)}
	if placement.unsquareness() > 1e-12 {
		pose, _ = LookAlong(pose.Eye, pose.W.Negated(), pose.V)
	}
	return pose
}

// PoseOfOpenCV returns the pose of a matrix from the world to OpenCV's camera space, with the errors of Rigid.
func PoseOfOpenCV(toCamera Mat4) (Pose, error) {
	toCamera, err := Rigid(toCamera)
	if err != nil {
		return Pose{}, err
	}
	placement, ok := toCamera.Inverse()
	if !ok {
		return Pose{}, errors.New("is too large to invert")
	}
	return PoseAt(placement).SwapConvention(), nil
}
