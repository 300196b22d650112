package coplanar

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// probed is the triangle that is being probed with.
type probed struct {
	face
	piece
	triangle int
	// from and to are the run of its part.
	from, to int
}

// probe notes every overlap of one triangle.
func (s *search) probe(b *body, triangle int) {
	t := probed{face: b.face(triangle), triangle: triangle}
	if !(t.area > 0) || s.exhausted() || s.team.Err() != nil {
		return
	}
	t.piece, t.from, t.to = b.part(triangle, s.variant)
	p := probe{box: grown(boxRound(&t.corners), b.stored+b.written)}
	s.bodyTree.visit(&p, func(leaf int) {
		if other := s.byPlace[leaf]; (other != b || len(b.parts) > 1) && !s.exhausted() {
			s.probeBody(&t, other)
		}
	})
	s.steps += p.steps
}

func boxRound(corners *[3]camtrans.Vec3) camtrans.Box {
	return camtrans.Box{Min: corners[0], Max: corners[0]}.With(corners[1]).With(corners[2])
}

// probeBody takes the triangle into another body's own space, where that body's tree is.
func (s *search) probeBody(t *probed, other *body) {
	var corners [3]camtrans.Vec3
	for c := range corners {
		corners[c] = other.toShape.Point(t.corners[c])
	}
	p := probe{slack: float64(tolerance(t.body, other) * other.shrink)}
	p.box = grown(boxRound(&corners), p.slack)
	p.normal = corners[1].Sub(corners[0]).Cross(corners[2].Sub(corners[0])).Unit()
	p.offset = p.normal.Dot(corners[0])
	m := other.shape
	if other == t.body {
		p.skipFrom, p.skipTo = (t.from+leafTriangles-1)/leafTriangles, t.to/leafTriangles
	}
	s.treeOf(other).visit(&p, func(leaf int) {
		p.steps += leafTriangles
		for i := leaf * leafTriangles; i < min((leaf+1)*leafTriangles, len(m.Triangles)); i++ {
			if (other != t.body || i < t.from || i >= t.to) && p.mayOverlap(m, i) {
				s.compare(t, other, i)
			}
		}
	})
	s.steps += p.steps
}

// mayOverlap is a quick test that most triangles fail: whether one reaches the probe's box and its plane, and is
// about parallel to that. It is written out in scalars, which the compiler keeps in registers.
func (p *probe) mayOverlap(m *mesh.Mesh, triangle int) bool {
	const leastSquaredCosine = 0.98
	t := &m.Triangles[triangle]
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	for axis := range 3 {
		low, high, u, v, w := p.box.Min[axis], p.box.Max[axis], float64(a[axis]), float64(b[axis]), float64(c[axis])
		if u < low && v < low && w < low || u > high && v > high && w > high {
			return false
		}
	}
	dot := func(x, y, z float64) float64 {
		return float64(x*p.normal[0]) + float64(y*p.normal[1]) + float64(z*p.normal[2])
	}
	ax, ay, az := float64(a[0]), float64(a[1]), float64(a[2])
	bx, by, bz := float64(b[0])-ax, float64(b[1])-ay, float64(b[2])-az
	cx, cy, cz := float64(c[0])-ax, float64(c[1])-ay, float64(c[2])-az
	u := dot(ax, ay, az) - p.offset
	v, w := u+dot(bx, by, bz), u+dot(cx, cy, cz)
	if u > p.slack && v > p.slack && w > p.slack || u < -p.slack && v < -p.slack && w < -p.slack {
		return false
	}
	x, y, z := float64(by*cz)-float64(bz*cy), float64(bz*cx)-float64(bx*cz), float64(bx*cy)-float64(by*cx)
	along := dot(x, y, z)
	return along*along > leastSquaredCosine*(float64(x*x)+float64(y*y)+float64(z*z))
}

func (s *search) compare(t *probed, other *body, triangle int) {
	const stepsToCompare = 8
	s.steps += stepsToCompare
	of, _, _ := other.part(triangle, s.variant)
	if of == t.piece || !s.all && of.material == t.material && of.isEven(triangle) && t.isEven(t.triangle) {
		return
	}
	f, within := other.face(triangle), tolerance(t.body, other)
	// The larger face has the more exact plane, and both of a pair must come to the same answer.
	larger, smaller := &t.face, &f
	if f.area > t.area {
		larger, smaller = smaller, larger
	}
	if larger.isBeside(smaller, within) {
		return
	}
	touching := !larger.overlaps(smaller, within, within)
	if touching && (!s.completing || !larger.overlaps(smaller, within, -within)) || s.exhausted() {
		return
	}
	o := overlap{[2]piece{t.piece, of}, [2]int{t.triangle, triangle}, f.duplicates(&t.face, within), touching}
	if other.firstID+triangle < t.body.firstID+t.triangle {
		o.pieces, o.triangles = [2]piece{of, t.piece}, [2]int{triangle, t.triangle}
	}
	s.overlaps = append(s.overlaps, o)
}
