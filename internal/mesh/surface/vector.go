package surface

import "math"

// vector is camtrans.Vec3 as a struct. The compiler keeps a struct in registers but an array in
// memory, and the loops here run once for each corner of each triangle.
type vector struct{ x, y, z float64 }

func widen(p *[3]float32) vector { return vector{float64(p[0]), float64(p[1]), float64(p[2])} }

func (a vector) add(b vector) vector { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }

func (a vector) sub(b vector) vector { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }

func (a vector) scale(k float64) vector {
	return vector{float64(a.x * k), float64(a.y * k), float64(a.z * k)}
}

func (a vector) dot(b vector) float64 { return float64(a.x*b.x) + float64(a.y*b.y) + float64(a.z*b.z) }

func (a vector) cross(b vector) vector {
	return vector{
		float64(a.y*b.z) - float64(a.z*b.y),
		float64(a.z*b.x) - float64(a.x*b.z),
		float64(a.x*b.y) - float64(a.y*b.x),
	}
}

// unit returns a at length 1, or zero where it has no finite length.
func (a vector) unit() vector {
	if square := a.dot(a); square > 0 && square <= math.MaxFloat64 {
		return a.scale(1 / math.Sqrt(square))
	}
	return vector{}
}

func (a vector) narrow() [3]float32 { return [3]float32{float32(a.x), float32(a.y), float32(a.z)} }
