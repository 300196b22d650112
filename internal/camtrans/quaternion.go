package camtrans

import (
	"math"

	"softrender/internal/exact"
)

// Quat is a rotation as x, y, z, w. Its length does not matter, and zero turns nothing.
type Quat [4]float64

// Unit returns q at length 1.
func (q Quat) Unit() Quat {
	longest := max(math.Abs(q[0]), math.Abs(q[1]), math.Abs(q[2]), math.Abs(q[3]))
	if longest == 0 {
		return Quat{0, 0, 0, 1}
	}
	v := Vec4{q[0] / longest, q[1] / longest, q[2] / longest, q[3] / longest}
	return Quat(v.Scale(1 / math.Sqrt(v.Dot(v))))
}

// Matrix returns the rotation that q stands for.
func (q Quat) Matrix() Mat4 {
	unit := Vec4(q.Unit())
	axis, w := unit.XYZ(), unit[3]
	return linear(func(p Vec3) Vec3 {
		twice := axis.Cross(p).Scale(2)
		return p.Add(twice.Scale(w)).Add(axis.Cross(twice))
	})
}

// QuatOf returns the unit quaternion of a rotation matrix.
func QuatOf(m Mat4) Quat {
	// Row i is the quaternion times four times its own component i; the longest is the most accurate.
	xy, xz, yz := m[0][1]+m[1][0], m[0][2]+m[2][0], m[1][2]+m[2][1]
	xw, yw, zw := m[2][1]-m[1][2], m[0][2]-m[2][0], m[1][0]-m[0][1]
	rows := [4]Quat{
		{1 + m[0][0] - m[1][1] - m[2][2], xy, xz, xw},
		{xy, 1 - m[0][0] + m[1][1] - m[2][2], yz, yw},
		{xz, yz, 1 - m[0][0] - m[1][1] + m[2][2], zw},
		{xw, yw, zw, 1 + m[0][0] + m[1][1] + m[2][2]},
	}
	best := 3
	for i := range 3 {
		if rows[i][i] > rows[best][best] {
			best = i
		}
	}
	return rows[best].Unit()
}

// Slerp turns from q (t = 0) to end (t = 1) at an even rate along the short arc.
func (q Quat) Slerp(end Quat, t float64) Quat {
	a, b := Vec4(q.Unit()), Vec4(end.Unit())
	if a.Dot(b) < 0 {
		b = b.Scale(-1)
	}
	cos := a.Dot(b)
	across := b.Add(a.Scale(-cos))
	sin := math.Sqrt(across.Dot(across))
	if sin == 0 {
		return Quat(a)
	}
	sinPart, cosPart := exact.SinCos(float64(t * exact.Atan2(sin, cos)))
	return Quat(a.Scale(cosPart).Add(across.Scale(sinPart / sin))).Unit()
}
