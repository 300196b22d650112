package surface

import (
	"math"
	"slices"
)

// smallFacet is the share of the largest facet at a vertex below which another loses its weight,
// so that a fillet does not bend the shading of the long wall beside it.
const smallFacet = 0.25

// sheet is a set of wedges that no crease parts, and that so share a normal.
type sheet struct {
	sum vector
	// leader is its largest facet, or its largest plane if it touches any.
	leader facet
	// largest is the area of its largest triangle.
	largest float64
	// index holds where its normal is stored, for each winding, once that is so.
	index [2]normalIndex
}

type normalIndex struct {
	at            uint32
	stored, extra bool
}

// splitAtCreases gives each sheet at v its normal.
func (f *fan) splitAtCreases(v uint32, facets *facetTable) {
	f.gather(v)
	f.sheets = slices.Grow(f.sheets[:0], len(f.wedges))[:len(f.wedges)]
	clear(f.sheets)
	for i := range f.wedges {
		f.wedges[i].facet = facets.of(f.wedges[i].corner.triangle(), f.wedges[i].area)
	}
	for i := range f.pairs {
		if p := &f.pairs[i]; p.cosine >= creaseLimit(&f.wedges[p.a], &f.wedges[p.b]) {
			f.join(p)
		}
	}
	for i := range f.wedges {
		w, s := &f.wedges[i], &f.sheets[f.root(i)]
		s.largest = max(s.largest, w.area)
		if w.facet.outranks(s.leader) {
			s.leader = w.facet
		}
	}
	for i := range f.wedges {
		w := &f.wedges[i]
		s := &f.sheets[w.parent]
		s.sum = s.sum.add(w.normal.scale(w.sign() * w.weight(s)))
	}
	f.storeNormals(v)
}

// creaseLimit is the cosine of the sharpest bend between two wedges that is still smooth.
func creaseLimit(a, b *wedge) float64 {
	switch {
	case a.group != Ungrouped:
		return foldCos
	case a.facet.plane && b.facet.plane:
		return coplanarCos
	case a.facet.plane || b.facet.plane:
		return tangentCos
	case a.fine && b.fine && !a.facet.polygon && !b.facet.polygon:
		return roughCos
	default:
		return creaseCos
	}
}

// root returns the wedge that stands for i's sheet, and makes it i's parent.
func (f *fan) root(i int) int {
	top, flipped := i, false
	for ; f.wedges[top].parent != top; top = f.wedges[top].parent {
		flipped = flipped != f.wedges[top].flipped
	}
	for i != top {
		w := &f.wedges[i]
		i, w.parent, w.flipped, flipped = w.parent, top, flipped, flipped != w.flipped
	}
	return top
}

func (f *fan) join(p *pair) {
	if a, b := f.root(p.a), f.root(p.b); a != b {
		flipped := p.flipped != (f.wedges[p.a].flipped != f.wedges[p.b].flipped)
		f.wedges[b].parent, f.wedges[b].flipped = a, flipped
	}
}

func (w *wedge) sign() float64 {
	if w.flipped {
		return -1
	}
	return 1
}

// weight is a wedge's part in its sheet's normal. Weighting by angle makes the normal independent
// of how faces were cut into triangles (Thürmer and Wüthrich, 1998).
func (w *wedge) weight(s *sheet) float64 {
	switch leader := s.leader; {
	case w.area == 0:
		return 0
	case leader.plane && w.facet.id == leader.id:
		return w.area // a sliver's direction is mostly rounding error
	case leader.plane:
		return 0
	case w.group == Ungrouped:
		share := min(max(w.facet.area/leader.area, w.area/s.largest)/smallFacet, 1)
		return w.angle() * share * share
	default:
		return w.angle()
	}
}

// angle is the wedge's opening in radians, to within 0.002, which is ample for a weight.
func (w *wedge) angle() float64 {
	run := math.Abs(w.cosine)
	t := (w.area - run) / (w.area + run) // the tangent of the acute angle less 45°
	correction := 0.2447 + float64(0.0663*math.Abs(t))
	acute := float64(math.Pi/4*(1+t)) + float64(t*(1-math.Abs(t))*correction)
	if w.cosine < 0 {
		return math.Pi - acute
	}
	return acute
}

// storeNormals points each wedge's corner at its normal. The first goes in the vertex's own place.
func (f *fan) storeNormals(v uint32) {
	placeTaken := false
	f.values[v] = [3]float32{}
	store := func(normal vector) normalIndex {
		if !placeTaken {
			placeTaken, f.values[v] = true, normal.narrow()
			return normalIndex{at: v, stored: true}
		}
		f.found.extra = append(f.found.extra, normal.narrow())
		return normalIndex{at: uint32(len(f.found.extra) - 1), stored: true, extra: true}
	}
	for i := range f.sheets {
		if f.wedges[i].parent == i {
			f.sheets[i].sum = f.sheets[i].sum.unit()
		}
	}
	for i := range f.wedges {
		w := &f.wedges[i]
		s := &f.sheets[w.parent]
		normal, shared := s.sum.scale(w.sign()), &s.index[0]
		if w.flipped {
			shared = &s.index[1]
		}
		index := *shared
		switch {
		case w.area == 0:
			index = normalIndex{at: v}
		case w.keepsOwnNormal(s.leader, normal):
			index = store(w.normal)
		case !index.stored:
			index = store(normal)
			*shared = index
		}
		*f.link(w.corner) = index.at
		if index.extra {
			f.found.extraCorners = append(f.found.extraCorners, w.corner)
		}
	}
}

// keepsOwnNormal reports whether the sheet's normal would misrepresent the wedge's face.
func (w *wedge) keepsOwnNormal(leader facet, normal vector) bool {
	switch {
	case w.facet.plane && w.facet.id != leader.id:
		return true
	case w.fine || w.group != Ungrouped:
		return normal.dot(w.normal) <= 0
	default:
		return normal.dot(w.normal) < apexCos
	}
}
