// Package surface holds the geometry that the readers share: triangulating polygons, welding
// vertices, making normals and recentring far-off models.
//
// No result depends on the number of workers. When a team's context ends, its function returns
// early with an unfinished result, which the caller drops after checking the team's Err.
package surface

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/sys/alloc"
)

// farOff is the distance from the origin, in lengths of the model's longest side, past which a
// model is recentred. Up to there, float32 still resolves half a millionth of the model.
const farOff = 16

// Recentre narrows positions to float32. When the model lies so far off that narrowing would
// lose its detail, the result is relative to origin; otherwise origin is zero.
func Recentre(positions [][3]float64) (origin camtrans.Vec3, narrow [][3]float32) {
	origin = Origin(finiteBox(positions))
	narrow = alloc.Make[[3]float32](len(positions))
	for i := range positions {
		p := &positions[i]
		narrow[i] = [3]float32{float32(p[0] - origin[0]), float32(p[1] - origin[1]), float32(p[2] - origin[2])}
	}
	return origin, narrow
}

// Origin returns the point that Recentre subtracts from a model with the given bounds.
func Origin(bounds camtrans.Box) camtrans.Vec3 {
	if bounds.IsEmpty() {
		return camtrans.Vec3{}
	}
	centre := bounds.Center()
	if distance := centre.Longest(); distance > farOff*bounds.Size().Longest() && distance <= math.MaxFloat32 {
		return centre
	}
	return camtrans.Vec3{}
}

// IsSurelyNear reports whether a few of the positions already show that the Origin of them all is zero.
// The whole model is no smaller than those, and its centre is within half its size of theirs. So if their
// centre is within farOff-1 times their size, the model's is within farOff times its own.
func IsSurelyNear(positions [][3]float32) bool {
	sample := make([][3]float32, 0, 64)
	for i := 0; i < len(positions); i += len(positions)/cap(sample) + 1 {
		sample = append(sample, positions[i])
	}
	box := finiteBox(sample)
	return !box.IsEmpty() && box.Center().Longest() <= (farOff-1)*box.Size().Longest()
}

// finiteBox bounds the points, passing over coordinates that are not numbers.
func finiteBox[T float32 | float64](points [][3]T) camtrans.Box {
	box := camtrans.EmptyBox()
	for i := range points {
		for axis := range 3 {
			value := float64(points[i][axis])
			if value < box.Min[axis] && value >= -math.MaxFloat64 {
				box.Min[axis] = value
			}
			if value > box.Max[axis] && value <= math.MaxFloat64 {
				box.Max[axis] = value
			}
		}
	}
	return box
}
