// Package vec is float32 vectors and colours for the work that photo shading does one lane at a time.
// Every product is rounded by itself, so none is fused.
package vec

import (
	"math"

	"softrender/internal/kernel"
)

// V is a struct, which Go keeps in registers as it does no array.
type V struct{ X, Y, Z float32 }

// Of reads an array.
func Of(a *[3]float32) V { return V{a[0], a[1], a[2]} }

// OfQuad reads a record's first three numbers.
func OfQuad(q *kernel.Quad) V { return V{q[0], q[1], q[2]} }

// At reads one lane of three columns.
func At(columns *[3]kernel.Floats, lane int) V {
	return V{columns[0][lane], columns[1][lane], columns[2][lane]}
}

// Grey has one value three times.
func Grey(x float32) V { return V{x, x, x} }

// Put writes one lane of three columns.
func (a V) Put(columns *[3]kernel.Floats, lane int) {
	columns[0][lane], columns[1][lane], columns[2][lane] = a.X, a.Y, a.Z
}

// PutQuad writes a record.
func (a V) PutQuad(q *kernel.Quad, last float32) { q[0], q[1], q[2], q[3] = a.X, a.Y, a.Z, last }

// Add returns a + b.
func (a V) Add(b V) V { return V{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a V) Sub(b V) V { return V{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns k·a.
func (a V) Scale(k float32) V { return V{float32(a.X * k), float32(a.Y * k), float32(a.Z * k)} }

// Times multiplies each component by its fellow.
func (a V) Times(b V) V { return V{float32(a.X * b.X), float32(a.Y * b.Y), float32(a.Z * b.Z)} }

// Dot returns a·b.
func (a V) Dot(b V) float32 { return float32(a.X*b.X) + float32(a.Y*b.Y) + float32(a.Z*b.Z) }

// Cross returns a×b.
func (a V) Cross(b V) V {
	return V{
		float32(a.Y*b.Z) - float32(a.Z*b.Y), float32(a.Z*b.X) - float32(a.X*b.Z), float32(a.X*b.Y) - float32(a.Y*b.X),
	}
}

// Length returns |a|.
func (a V) Length() float32 { return Sqrt(a.Dot(a)) }

// Unit gives a the length 1, and leaves a zero vector zero.
func (a V) Unit() V { return a.Scale(1 / Sqrt(a.Dot(a)+1e-36)) }

// Turned applies the linear part of a matrix.
func (a V) Turned(m *[3]kernel.Row) V {
	return V{a.Dot(V{m[0][0], m[0][1], m[0][2]}), a.Dot(V{m[1][0], m[1][1], m[1][2]}),
		a.Dot(V{m[2][0], m[2][1], m[2][2]})}
}

// Moved applies a matrix to a point.
func (a V) Moved(m *[3]kernel.Row) V { return a.Turned(m).Add(V{m[0][3], m[1][3], m[2][3]}) }

// Brightness weighs a colour's channels as the eye does.
func (a V) Brightness() float32 { return a.Dot(V{0.2126, 0.7152, 0.0722}) }

// Most is the greatest component.
func (a V) Most() float32 { return max(a.X, a.Y, a.Z) }

// Sqrt is exactly rounded.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Abs returns |x|.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Clamp limits x to low..high. NaN gives low.
func Clamp(x, low, high float32) float32 {
	if x > high {
		return high
	} else if x > low {
		return x
	}
	return low
}

// Halved returns 2^-times, for times that is not negative, to within 0.02%.
func Halved(times float32) float32 {
	times = Clamp(times, 0, 100)
	whole := int32(times)
	part := times - float32(whole)
	curve := 1 + float32(part*(-0.6915+float32(part*(0.2311-float32(part*0.0396)))))
	return float32(curve * math.Float32frombits(uint32(127-whole)<<23))
}

// Hash mixes a number's bits, with the constants of MurmurHash3's last step.
func Hash(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}
