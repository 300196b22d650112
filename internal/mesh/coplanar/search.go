package coplanar

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// The search gives up at these limits, which bound its time and memory. What it has not found is left to the depth
// test. A step is one box or one triangle tried.
const (
	mostSteps    = 1 << 26
	mostOverlaps = 1 << 20
)

// search looks for overlaps by probing: it takes one triangle at a time, and finds all that overlap that one.
type search struct {
	team    parallel.Team
	variant string
	all     bool

	// bodies are in file order, and the leaves of bodyTree in the order of byPlace.
	bodies   []body
	byPlace  []*body
	bodyTree tree
	box      camtrans.Box
	trees    map[*mesh.Mesh]tree

	overlaps []overlap
	steps    int
	extents  map[piece]extent
}

// overlap is two triangles in one plane, by their numbers in their bodies. The first is earlier in the model.
type overlap struct {
	pieces    [2]piece
	triangles [2]int
	duplicate bool
	// touching triangles share no area. Snapping to the pixel grid can still give them a sample in common, so they
	// are ordered too, if their pieces overlap elsewhere.
	touching bool
}

// newSearch returns nil for a model that has only one part.
func newSearch(team parallel.Team, model *mesh.Model, all bool) *search {
	parts := 0
	for i := range model.Instances {
		parts += len(model.Instances[i].Mesh.TriangleParts)
	}
	if parts < 2 {
		return nil
	}
	s := &search{
		team: team, variant: model.Variant, all: all, box: camtrans.EmptyBox(), trees: map[*mesh.Mesh]tree{},
		bodies: make([]body, 0, len(model.Instances)), extents: map[piece]extent{},
	}
	firstID := 0
	for i := range model.Instances {
		in := &model.Instances[i]
		if len(in.Mesh.Triangles) > 0 && model.VisibleMesh(in) != nil {
			s.bodies = append(s.bodies, body{Instance: in, firstID: firstID})
		}
		firstID += len(in.Mesh.Triangles)
	}
	if len(s.bodies) == 0 {
		return nil
	}
	const bodiesAtOnce = 256
	err := team.Ranges(len(s.bodies), bodiesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			s.bodies[i].place(s.bodies[i].Instance, s.bodies[i].firstID)
		}
	})
	if err != nil {
		return nil
	}
	s.sortBodies()
	return s
}

func (s *search) sortBodies() {
	for i := range s.bodies {
		s.box = s.box.Union(s.bodies[i].box)
	}
	keys := make([]uint64, len(s.bodies))
	for i := range s.bodies {
		keys[i] = mortonCode(s.bodies[i].box.Center(), s.box)<<32 | uint64(i)
	}
	slices.Sort(keys)
	boxes := make([]camtrans.Box, len(keys))
	s.byPlace = make([]*body, len(keys))
	for i, key := range keys {
		s.byPlace[i] = &s.bodies[uint32(key)]
		boxes[i] = s.byPlace[i].box
	}
	s.bodyTree = newTree(boxes)
}

func (s *search) treeOf(b *body) tree {
	if b.tree == nil {
		if s.trees[b.shape] == nil {
			s.trees[b.shape] = triangleTree(s.team, b.shape)
		}
		b.tree = s.trees[b.shape]
	}
	return b.tree
}

func (s *search) exhausted() bool { return s.steps > mostSteps || len(s.overlaps) > mostOverlaps }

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
		if other := s.byPlace[leaf]; (other != b || len(b.Mesh.TriangleParts) > 1) && !s.exhausted() {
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
			if (other != t.body || i < t.from || i >= t.to) && p.reaches(m, i) {
				s.compare(t, other, i)
			}
		}
	})
	s.steps += p.steps
}

// reaches is a quick test that most triangles fail: whether one reaches both the probe's box and its plane.
func (p *probe) reaches(m *mesh.Mesh, triangle int) bool {
	t := &m.Triangles[triangle]
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	for axis := range 3 {
		low, high, u, v, w := p.box.Min[axis], p.box.Max[axis], float64(a[axis]), float64(b[axis]), float64(c[axis])
		if u < low && v < low && w < low || u > high && v > high && w > high {
			return false
		}
	}
	plane := camtrans.Vec4{p.normal[0], p.normal[1], p.normal[2], -p.offset}
	u, v, w := plane.At(a), plane.At(b), plane.At(c)
	return (u <= p.slack || v <= p.slack || w <= p.slack) && (u >= -p.slack || v >= -p.slack || w >= -p.slack)
}

func (s *search) compare(t *probed, other *body, triangle int) {
	const stepsToCompare = 8
	s.steps += stepsToCompare
	f, within := other.face(triangle), tolerance(t.body, other)
	// The larger face has the more exact plane, and both of a pair must come to the same answer.
	larger, smaller := &t.face, &f
	if f.area > t.area {
		larger, smaller = smaller, larger
	}
	touching := !larger.overlaps(smaller, within, within)
	if touching && (len(s.overlaps) == 0 || !larger.overlaps(smaller, within, -within)) || s.exhausted() {
		return
	}
	of, _, _ := other.part(triangle, s.variant)
	if of == t.piece || !s.all && of.material == t.material && of.isEven(triangle) && t.isEven(t.triangle) {
		return
	}
	o := overlap{[2]piece{t.piece, of}, [2]int{t.triangle, triangle}, f.duplicates(&t.face, within), touching}
	if other.firstID+triangle < t.body.firstID+t.triangle {
		o.pieces, o.triangles = [2]piece{of, t.piece}, [2]int{triangle, t.triangle}
	}
	s.overlaps = append(s.overlaps, o)
}
