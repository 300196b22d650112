package surface

import "math"

// rivalShare is the share of a facet's area from which a neighbour counts as its rival.
const rivalShare = 1.0 / 3

// facet is a connected set of coplanar triangles.
type facet struct {
	id uint32
	// area is twice the true area, as the length of a cross product gives it.
	area float64
	// polygon is set when it has several triangles.
	polygon bool
	// plane is set when it is a flat face of the design, rather than one step of a curve.
	plane bool
}

func (f facet) outranks(other facet) bool {
	if f.plane != other.plane {
		return f.plane
	}
	return f.area > other.area
}

// facetTable tells the flat faces of a design, such as a box's sides, from the narrow steps into which a
// curved surface was cut, such as a cylinder's. The first must be shaded flat and the second smooth.
//
// The sign of a step is that it has "rivals": neighbours across a gentle bend that are not much smaller than
// itself, which are the steps before and after it. A flat face has no rivals, or only other flat faces.
type facetTable struct {
	// number is each triangle's index in facets. Zero stands for a triangle that is a facet alone.
	number []uint32
	facets []facetRecord
}

type facetRecord struct {
	parent uint32
	area   float64
	// rivals holds the first two; crowded is set if there are more, or if one is a lone triangle.
	rivals         [2]uint32
	crowded, plane bool
}

func findFacets(s *smoother, chunks []findings) *facetTable {
	edges := 0
	for i := range chunks {
		edges += len(chunks[i].flat)
	}
	t := &facetTable{number: make([]uint32, len(s.triangles)), facets: make([]facetRecord, 1, 1+min(edges, len(s.triangles)/2))}
	members := make([]uint32, 0, min(2*edges, len(s.triangles)))
	for i := range chunks {
		for _, edge := range chunks[i].flat {
			members = t.merge(edge[0], edge[1], members)
		}
	}
	for _, triangle := range members {
		t.number[triangle] = t.root(t.number[triangle])
		t.facets[t.number[triangle]].area += s.doubleArea(triangle)
	}
	for i := range chunks {
		for _, edge := range chunks[i].bent {
			t.compare(s, edge[0], edge[1])
			t.compare(s, edge[1], edge[0])
		}
	}
	for id := range t.facets {
		t.facets[id].plane = t.isPlane(uint32(id))
	}
	return t
}

// merge puts two triangles in one facet, and appends to members those that had none.
func (t *facetTable) merge(a, b uint32, members []uint32) []uint32 {
	if t.number[a] == 0 {
		a, b = b, a
	}
	if t.number[a] == 0 {
		t.number[a], members = uint32(len(t.facets)), append(members, a)
		t.facets = append(t.facets, facetRecord{parent: t.number[a]})
	}
	if t.number[b] == 0 {
		t.number[b], members = t.number[a], append(members, b)
	}
	first, second := t.root(t.number[a]), t.root(t.number[b])
	t.facets[max(first, second)].parent = min(first, second)
	return members
}

func (t *facetTable) root(id uint32) uint32 {
	for t.facets[id].parent != id {
		t.facets[id].parent = t.facets[t.facets[id].parent].parent
		id = t.facets[id].parent
	}
	return id
}

// compare notes whether the neighbour's facet is a rival of the triangle's.
func (t *facetTable) compare(s *smoother, triangle, neighbour uint32) {
	id, other := t.number[triangle], t.number[neighbour]
	own := &t.facets[id]
	if id == 0 || id == other || own.crowded {
		return
	}
	switch {
	case s.touchesEven(neighbour) && s.doubleArea(neighbour) >= rivalShare*s.doubleArea(triangle):
		own.crowded = true // even vertices report no edges, so that facet may be larger than is known
	case other == 0:
		own.crowded = s.doubleArea(neighbour) >= rivalShare*own.area
	case t.facets[other].area < rivalShare*own.area || other == own.rivals[0] || other == own.rivals[1]:
	case own.rivals[1] != 0:
		own.crowded = true
	default:
		own.rivals = [2]uint32{other, own.rivals[0]}
	}
}

// isPlane reports whether a facet's rivals have none of their own, or it is one of a mutual pair.
func (t *facetTable) isPlane(id uint32) bool {
	own := &t.facets[id]
	for _, rival := range own.rivals {
		other := &t.facets[rival]
		mutual := other.rivals == [2]uint32{id} && own.rivals[1] == 0
		if rival != 0 && (other.crowded || (other.rivals != [2]uint32{} && !mutual)) {
			return false
		}
	}
	return !own.crowded
}

// of returns the facet of a triangle that has the given doubled area.
func (t *facetTable) of(triangle uint32, area float64) facet {
	id := t.number[triangle]
	if id == 0 {
		return facet{area: area}
	}
	return facet{id, t.facets[id].area, true, t.facets[id].plane}
}

func (s *smoother) touchesEven(triangle uint32) bool {
	corners := &s.triangles[triangle]
	return !s.uneven.has(corners[0]) || !s.uneven.has(corners[1]) || !s.uneven.has(corners[2])
}

func (s *smoother) doubleArea(triangle uint32) float64 {
	out, in := s.edges(&s.triangles[triangle])
	cross := out.cross(in)
	return math.Sqrt(cross.dot(cross))
}
