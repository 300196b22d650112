// Package camtrans holds the vectors, matrices, quaternions and cameras of the matrix chain.
//
// Space is right-handed, matrices act on column vectors, and a camera looks down its -z.
// Every product is wrapped in float64(), which stops the compiler fusing it into an addition:
// fused results differ between processors.
package camtrans

import "math"

// Vec3 is a point or a direction.
type Vec3 [3]float64

// Vec4 is a point in homogeneous coordinates, or a plane.
type Vec4 [4]float64

// Widen converts a stored vertex attribute.
func Widen(v [3]float32) Vec3 { return Vec3{float64(v[0]), float64(v[1]), float64(v[2])} }

// Narrow rounds a to the precision that meshes are stored in.
func (a Vec3) Narrow() [3]float32 { return [3]float32{float32(a[0]), float32(a[1]), float32(a[2])} }

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return Vec3{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// Sub returns a - b.
func (a Vec3) Sub(b Vec3) Vec3 { return Vec3{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

// Scale returns k·a.
func (a Vec3) Scale(k float64) Vec3 {
	return Vec3{float64(a[0] * k), float64(a[1] * k), float64(a[2] * k)}
}

// Dot returns a·b.
func (a Vec3) Dot(b Vec3) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

// Cross returns a × b.
func (a Vec3) Cross(b Vec3) Vec3 {
	return Vec3{
		float64(a[1]*b[2]) - float64(a[2]*b[1]),
		float64(a[2]*b[0]) - float64(a[0]*b[2]),
		float64(a[0]*b[1]) - float64(a[1]*b[0]),
	}
}

// Length returns |a|.
func (a Vec3) Length() float64 { return math.Sqrt(a.Dot(a)) }

// Unit returns a at length 1; the zero vector stays zero.
func (a Vec3) Unit() Vec3 {
	length := a.Length()
	if length == 0 {
		return Vec3{}
	}
	return Vec3{a[0] / length, a[1] / length, a[2] / length}
}

// Homogeneous returns the point a with w = 1.
func (a Vec3) Homogeneous() Vec4 { return Vec4{a[0], a[1], a[2], 1} }

// Dot returns a·b.
func (a Vec4) Dot(b Vec4) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2]) + float64(a[3]*b[3])
}

// At returns a plane's value at a stored position. The pointers spare hot loops two copies.
func (a *Vec4) At(p *[3]float32) float64 {
	return float64(a[0]*float64(p[0])) + float64(a[1]*float64(p[1])) + float64(a[2]*float64(p[2])) + a[3]
}

// XYZ drops w.
func (a Vec4) XYZ() Vec3 { return Vec3{a[0], a[1], a[2]} }

// Divided returns x, y and z over w.
func (a Vec4) Divided() Vec3 { return Vec3{a[0] / a[3], a[1] / a[3], a[2] / a[3]} }

// Scale returns k·a.
func (a Vec4) Scale(k float64) Vec4 {
	return Vec4{float64(a[0] * k), float64(a[1] * k), float64(a[2] * k), float64(a[3] * k)}
}

// Add returns a + b.
func (a Vec4) Add(b Vec4) Vec4 { return Vec4{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]} }

// Negated returns -a, in which a zero stays positive.
func (a Vec3) Negated() Vec3 { return Vec3{}.Sub(a) }

// Longest returns the greatest magnitude of any component.
func (a Vec3) Longest() float64 { return max(math.Abs(a[0]), math.Abs(a[1]), math.Abs(a[2])) }

// Normalized is Unit for vectors that a user typed, whose squares may overflow or vanish.
func (a Vec3) Normalized() Vec3 {
	longest := a.Longest()
	if longest == 0 {
		return Vec3{}
	}
	return Vec3{a[0] / longest, a[1] / longest, a[2] / longest}.Unit()
}

// Across returns the part of a that is square to the unit vector axis.
func (a Vec3) Across(axis Vec3) Vec3 { return a.Sub(axis.Scale(a.Dot(axis))) }

// Finite reports whether none of the values is infinite or NaN.
func Finite(values ...float64) bool {
	for _, v := range values {
		if math.IsInf(v, 0) || math.IsNaN(v) {
			return false
		}
	}
	return true
}
