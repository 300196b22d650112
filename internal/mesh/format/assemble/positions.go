package assemble

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/parallel"
)

// Narrow sets p to a position relative to origin, and reports whether float32 can hold it. If not, the caller stores
// Lost. Like the other converters it writes in place: copying an array just built stalls the processor.
func Narrow(p *[3]float32, x, y, z float64, origin *camtrans.Vec3) (finite bool) {
	a, b, c := float32(x-origin[0]), float32(y-origin[1]), float32(z-origin[2])
	p[0], p[1], p[2] = a, b, c
	return (a-a)+(b-b)+(c-c) == 0
}

// Recentred calls read, which narrows positions about the origin it is given, with a zero origin.
// If they turn out to lie far off, it calls read again with a better one and returns that.
// Reading such files twice spares all others from holding their positions in float64.
func Recentred(team parallel.Team, read func(origin camtrans.Vec3) ([][3]float32, error)) (camtrans.Vec3, error) {
	var origin camtrans.Vec3
	positions, err := read(origin)
	if err != nil || surface.IsSurelyNear(positions) {
		return origin, err
	}
	if origin = surface.Origin(boxOf(team, positions)); origin != (camtrans.Vec3{}) {
		_, err = read(origin)
	}
	return origin, err
}

// boxOf leaves out coordinates that are NaN.
func boxOf(team parallel.Team, positions [][3]float32) camtrans.Box {
	boxes := Pad(nil, team.Workers(), camtrans.EmptyBox())
	_ = team.Ranges(len(positions), span, func(worker, from, to int) {
		box := &boxes[worker]
		for axis := range 3 {
			low, high := float32(box.Min[axis]), float32(box.Max[axis])
			for i := from; i < to; i++ {
				x := positions[i][axis]
				if x < low {
					low = x
				}
				if x > high {
					high = x
				}
			}
			box.Min[axis], box.Max[axis] = float64(low), float64(high)
		}
	})
	for _, box := range boxes[1:] {
		boxes[0] = boxes[0].Union(box)
	}
	return boxes[0]
}
