package coplanar

import (
	"math"

	"softrender/internal/mesh"
)

// planeKey is a plane, rounded so coarsely that the triangles of one flat face agree on it.
type planeKey [4]float32

// areas is how much of a piece lies in each plane, and in all.
type areas struct {
	inPlane map[planeKey]float64
	total   float64
}

// ranker decides which triangle of an overlap lies on top.
type ranker struct {
	*search
	areas map[piece]areas
	// partial holds the pairs of pieces that overlap, and is true for those that do so other than by duplicates.
	partial map[[2]piece]bool
}

// ranked returns the overlaps that were found, each in its order.
func (s *search) ranked() []pair {
	r := ranker{search: s, areas: map[piece]areas{}, partial: map[[2]piece]bool{}}
	for i := range s.overlaps {
		if o := &s.overlaps[i]; !o.touching {
			r.partial[o.pieces] = r.partial[o.pieces] || !o.duplicate
		}
	}
	pairs := make([]pair, 0, len(s.overlaps))
	for i := range s.overlaps {
		o := &s.overlaps[i]
		earlier, later := int32(o.pieces[0].body.firstID+o.triangles[0]), int32(o.pieces[1].body.firstID+o.triangles[1])
		switch partial, overlap := r.partial[o.pieces]; {
		case !overlap, o.touching && !partial:
		case partial && r.laterIsOnTop(o):
			pairs = append(pairs, pair{later, earlier})
		default:
			// Duplicates have the very same depth, at which the depth test too takes the earlier.
			pairs = append(pairs, pair{earlier, later})
		}
	}
	return pairs
}

// laterIsOnTop holds the rules, of which the first that tells the two apart decides.
func (r *ranker) laterIsOnTop(o *overlap) bool {
	earlier, later := o.pieces[0], o.pieces[1]
	if earlier.body.LaterWins && later.body.LaterWins {
		return true
	}
	// A decal is smaller than what it is on. One that was cut from a curved surface covers whole faces of it, and
	// is smaller only in all.
	first, second := r.areasOf(earlier), r.areasOf(later)
	one, other := r.planeOf(earlier.body.face(o.triangles[0])), r.planeOf(later.body.face(o.triangles[1]))
	for _, area := range [2][2]float64{
		{first.near(one, other), second.near(one, other)},
		{first.total, second.total},
	} {
		const same = 1e-3
		if math.Abs(area[0]-area[1]) > same*area[0] {
			return area[1] < area[0]
		}
	}
	return seesThrough(later.material) && !seesThrough(earlier.material)
}

func seesThrough(m *mesh.Material) bool { return m != nil && m.Alpha != mesh.Opaque }

// near returns the area in a plane that two faces may have rounded differently.
func (a areas) near(one, other planeKey) float64 {
	if one == other {
		return a.inPlane[one]
	}
	return a.inPlane[one] + a.inPlane[other]
}

func (r *ranker) planeOf(f face) (key planeKey) {
	// These steps keep the round angles, and the sides of a box, away from the border between two keys.
	const normalSteps, offsetSteps = 46, 508
	for axis, lean := range f.normal {
		key[axis] = float32(math.Round(lean * normalSteps))
	}
	key[3] = float32(math.Round(f.normal.Dot(f.corners[0].Sub(r.box.Center())) / r.box.Size().Length() * offsetSteps))
	return key
}

func (r *ranker) areasOf(p piece) areas {
	a, known := r.areas[p]
	if known {
		return a
	}
	a.inPlane = map[planeKey]float64{}
	for _, run := range r.extentOf(p).runs {
		for triangle := run[0]; triangle < run[1]; triangle++ {
			if f := p.body.face(triangle); f.area > 0 {
				a.inPlane[r.planeOf(f)] += f.area
				a.total += f.area
			}
		}
	}
	r.areas[p] = a
	return a
}
