package mesh

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
	"softrender/internal/sys/simd"
)

// Box returns the bounds of the vertices that the mesh's primitives use, Origin included.
// They are worked out once.
func (m *Mesh) Box() camtrans.Box {
	levels := m.boxTree(1).levels
	if len(levels) == 0 {
		return camtrans.EmptyBox()
	}
	root := levels[len(levels)-1][0]
	return camtrans.Box{Min: m.Origin.Add(camtrans.Widen(root[0])), Max: m.Origin.Add(camtrans.Widen(root[1]))}
}

// PrepareBounds does on all of team's workers what the first Box, Bounds or Extreme would do on one.
func (m *Model) PrepareBounds(team parallel.Team) error {
	return team.Each(len(m.Instances), func(_, i int) { m.Instances[i].Mesh.boxTree(team.Workers()) })
}

// Bounds returns the exact box round the used vertices of every instance, after transform.
// Vertices that a projective matrix leaves without a positive w are never drawn, and do not count.
func (m *Model) Bounds(transform camtrans.Mat4) camtrans.Box {
	box := camtrans.EmptyBox()
	for side := range 6 {
		var outwards camtrans.Vec4
		outwards[side/2] = float64(side%2*2 - 1)
		if p, found := m.Extreme(transform, outwards, camtrans.Vec4{0, 0, 0, 1}); found {
			box = box.With(p)
		}
	}
	return box
}

// Extreme returns the used vertex p, after transform, with the greatest (over·p)/(under·p) among
// those with a positive under·p. With under = (0, 0, 0, 1) that is the vertex farthest along a
// direction; with under a camera's depth, it is the outermost one in the picture.
func (m *Model) Extreme(transform camtrans.Mat4, over, under camtrans.Vec4) (p camtrans.Vec3, found bool) {
	over, under = pullBack(over, &transform), pullBack(under, &transform)
	s := search{best: math.Inf(-1)}
	limits := make([]float64, len(m.Instances))
	for i := range m.Instances {
		limits[i] = math.Inf(-1)
		if s.enter(&m.Instances[i], over, under); len(s.tree.levels) > 0 {
			limits[i] = s.limit(&s.tree.levels[len(s.tree.levels)-1][0])
		}
	}
	s.visitPromising(limits, func(i int) {
		s.enter(&m.Instances[i], over, under)
		s.descend(len(s.tree.levels)-1, 0)
	})
	if s.winner == nil {
		return camtrans.Vec3{}, false
	}
	local := s.winner.Mesh.Origin.Add(camtrans.Widen(s.point))
	return transform.Apply(s.winner.Matrix.Apply(local.Homogeneous())).Divided(), true
}

// pullBack returns the plane that gives at p what plane gives at m·p.
func pullBack(plane camtrans.Vec4, m *camtrans.Mat4) (pulled camtrans.Vec4) {
	for i := range pulled {
		pulled[i] = float64(plane[0]*m[0][i]) + float64(plane[1]*m[1][i]) + float64(plane[2]*m[2][i]) + float64(plane[3]*m[3][i])
	}
	return pulled
}

// search finds the vertex with the greatest ratio of two planes' values, by branch and bound: it descends the
// box tree, and skips each box in which no point could beat the best vertex so far.
type search struct {
	// The instance being searched, with the planes in the space of its stored positions.
	instance    *Instance
	tree        *boxTree
	over, under camtrans.Vec4

	best   float64
	winner *Instance
	point  [3]float32
}

func (s *search) enter(in *Instance, over, under camtrans.Vec4) {
	s.instance, s.tree = in, in.Mesh.boxTree(1)
	s.over, s.under = pullBack(over, &in.Matrix), pullBack(under, &in.Matrix)
	origin := in.Mesh.Origin.Homogeneous()
	s.over[3], s.under[3] = s.over.Dot(origin), s.under.Dot(origin)
}

// visitPromising visits the item with the highest limit, then the others that may still beat it.
func (s *search) visitPromising(limits []float64, visit func(i int)) {
	first := 0
	for i, limit := range limits {
		if limit > limits[first] {
			first = i
		}
	}
	for step := range limits {
		if i := (first + step) % len(limits); limits[i] > s.best {
			visit(i)
		}
	}
}

func (s *search) descend(level, box int) {
	if level == 0 {
		s.scan(run(s.tree.points, box, leafPoints))
		return
	}
	var limits [fanOut]float64
	children := run(s.tree.levels[level-1], box, fanOut)
	for i := range children {
		limits[i] = s.limit(&children[i])
	}
	s.visitPromising(limits[:len(children)], func(i int) { s.descend(level-1, box*fanOut+i) })
}

func (s *search) scan(points [][3]float32) {
	// Few leaves hold a better point, and vector code rules the others out quickly.
	if simd.AVX2 && len(points) == leafPoints && !anyRatioAbove(&points[0], leafPoints, &s.over, &s.under, s.best) {
		return
	}
	over, under, best := s.over, s.under, s.best
	plain := under == camtrans.Vec4{0, 0, 0, 1}
	for i := range points {
		value := over.At(&points[i])
		if !plain {
			divisor := under.At(&points[i])
			if divisor <= 0 {
				continue
			}
			value /= divisor
		}
		if value > best {
			best, s.winner, s.point = value, s.instance, points[i]
		}
	}
	s.best = best
}

// limit returns a value that no point in box exceeds. Rounding is monotonic, so that holds exactly.
func (s *search) limit(box *span) float64 {
	over := box.valueAtEnd(&s.over, 1)
	least, most := box.valueAtEnd(&s.under, 0), box.valueAtEnd(&s.under, 1)
	switch {
	case most <= 0:
		return math.Inf(-1)
	case over <= 0:
		return over / most
	case least <= 0:
		return math.Inf(1)
	}
	return over / least
}

// valueAtEnd returns the least (end 0) or the greatest (end 1) value that plane has in the box.
func (b *span) valueAtEnd(plane *camtrans.Vec4, end uint64) float64 {
	side := func(axis int) float32 { return b[(end^math.Float64bits(plane[axis])>>63)&1][axis] }
	return plane.At(&[3]float32{side(0), side(1), side(2)})
}
