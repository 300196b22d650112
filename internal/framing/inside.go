package framing

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// nearestInView returns the least depth of anything between the sides of a perspective window,
// or +Inf. For a camera among the geometry that is how far out the near plane can go; the
// vertices alone cannot tell, as a floor passes under the eye with none of them close by.
func (s Subject) nearestInView(w window) float64 {
	const trianglesPerTask = 1 << 15
	finders := make([]depthFinder, s.Team.Workers())
	for i := range finders {
		finders[i] = newDepthFinder(w)
	}
	for _, placed := range s.Models {
		if placed.Model.Swept {
			return 0 // a pose may come anywhere between the points of a sweep
		}
		type task struct{ instance, from int }
		var tasks []task
		for i, in := range placed.Model.Instances {
			for from := 0; from == 0 || from < len(in.Mesh.Triangles); from += trianglesPerTask {
				tasks = append(tasks, task{i, from})
			}
		}
		// Whoever uses the result asks the team whether it stopped.
		_ = s.Team.Each(len(tasks), func(worker, i int) {
			in, from := &placed.Model.Instances[tasks[i].instance], tasks[i].from
			finders[worker].search(in, placed.Transform, from, min(from+trianglesPerTask, len(in.Mesh.Triangles)))
		})
	}
	nearest := math.Inf(1)
	for i := range finders {
		nearest = min(nearest, finders[i].nearest)
	}
	for _, p := range s.Extra {
		if p[2] < 0 {
			nearest = min(nearest, -p[2])
		}
	}
	return nearest
}

// depthFinder is one worker's search for the nearest thing in view.
type depthFinder struct {
	// sides are positive inside the view volume.
	sides   [4]camtrans.Vec3
	nearest float64

	// The instance being searched, with the sides in the space of its stored positions.
	positions  [][3]float32
	toView     camtrans.Mat4
	affine     bool
	localSides [4]camtrans.Vec4
}

func newDepthFinder(w window) depthFinder {
	// Wide lines and points show a little before their middles enter the picture.
	const spare = 1.25
	w = w.scaled([2]float64{spare, spare})
	f := depthFinder{nearest: math.Inf(1)}
	for axis := range 2 {
		low, high := w.edges(axis)
		f.sides[2*axis], f.sides[2*axis+1] = sideways(axis, -1, low).Negated(), sideways(axis, 1, high).Negated()
	}
	return f
}

// search takes in a run of an instance's triangles, and with the first run its lines and points.
func (f *depthFinder) search(in *mesh.Instance, transform camtrans.Mat4, from, to int) {
	m := in.Mesh
	f.positions, f.toView = m.Positions, transform.Mul(in.Matrix).Mul(camtrans.Translation(m.Origin))
	f.affine = f.toView.IsAffine()
	for i, side := range f.sides {
		f.localSides[i] = f.toView.Transposed().Apply(camtrans.Vec4{side[0], side[1], side[2], 0})
	}
	for i := from; i < to; i++ {
		f.take(&m.Triangles[i])
	}
	if from > 0 {
		return
	}
	for _, l := range m.Lines {
		f.take(&[3]uint32{l[0], l[1], l[1]})
	}
	for _, p := range m.Points {
		f.take(&[3]uint32{p, p, p})
	}
}

func (f *depthFinder) take(corners *[3]uint32) {
	a, b, c := &f.positions[corners[0]], &f.positions[corners[1]], &f.positions[corners[2]]
	// The slack outweighs rounding, so the result does not depend on the order of the search.
	const slack = 1.001
	if f.affine && allBelow(&f.toView[2], -f.nearest*slack, a, b, c) {
		return
	}
	for i := range f.localSides {
		if allBelow(&f.localSides[i], 0, a, b, c) {
			return
		}
	}
	var buffers [2][maxCorners]camtrans.Vec4
	outline := buffers[0][:0]
	for _, p := range [3]*[3]float32{a, b, c} {
		outline = append(outline, f.toView.Apply(camtrans.Widen(*p).Homogeneous()))
	}
	for i, side := range f.sides {
		outline = cut(buffers[(i+1)%2][:0], outline, side)
	}
	for _, p := range outline {
		if p[3] > 0 {
			f.nearest = min(f.nearest, -p[2]/p[3])
		}
	}
}

func allBelow(plane *camtrans.Vec4, limit float64, a, b, c *[3]float32) bool {
	return plane.At(a) < limit && plane.At(b) < limit && plane.At(c) < limit
}

// maxCorners is a triangle's three and one more for each side plane.
const maxCorners = 7

// cut appends the part of a convex outline that is on the positive side of a plane through the eye.
func cut(kept, outline []camtrans.Vec4, normal camtrans.Vec3) []camtrans.Vec4 {
	for i, p := range outline {
		next := outline[(i+1)%len(outline)]
		here, there := normal.Dot(p.XYZ()), normal.Dot(next.XYZ())
		if here >= 0 {
			kept = append(kept, p)
		}
		if (here >= 0) != (there >= 0) {
			kept = append(kept, p.Add(next.Add(p.Scale(-1)).Scale(here/(here-there))))
		}
	}
	return kept
}
