package surface

import (
	"math"
	"slices"
)

// Cosines of the angles between faces at which the treatment changes.
const (
	// coplanarCos (0.1°) allows for coordinates that were written with six digits.
	coplanarCos = 0.9999985
	// creaseCos (35°) keeps a twelve-sided cylinder round and a chamfer sharp.
	creaseCos = 0.8192
	// roughCos (70°) holds between fine, irregular triangles, where a scan's noise is no crease.
	roughCos = 0.342
	// tangentCos (18°) holds beside a flat face, which a fillet leaves at half of its own step.
	tangentCos = 0.951
	// foldCos (170°) parts a face from its own back, even within a smoothing group.
	foldCos = -0.985
	// apexCos (50°) is how far a normal may lean from a coarse face, as it would at a cone's tip.
	apexCos = 0.643
)

// edgeSharers bounds how many of the triangles on one edge each is compared with.
const edgeSharers = 4

// fan is one worker's view of the triangles around one vertex after another.
type fan struct {
	*smoother
	wedges []wedge
	spokes []spoke
	pairs  []pair
	sheets []sheet
	found  findings
}

// wedge is a triangle's corner at the fan's vertex.
type wedge struct {
	corner corner
	group  uint32
	normal vector
	// area is doubled, and cosine is the dot product of the two edges; together they give the angle.
	area, cosine float64
	fine         bool

	facet facet
	// parent joins wedges into sheets; flipped says that it winds the other way.
	parent  int
	flipped bool
}

// spoke is an edge from the fan's vertex, packed to sort by its far end: that vertex in the high
// half, then the wedge's index, and in the lowest bit whether the edge comes in or goes out.
type spoke uint64

func (s spoke) end() uint32 { return uint32(s >> 32) }

func (s spoke) wedge() int { return int(uint32(s) >> 1) }

// pair is two wedges with an edge in common.
type pair struct {
	a, b int
	end  uint32
	// flipped is set when they wind in opposite ways; cosine already allows for it.
	flipped bool
	cosine  float64
}

// others returns the indices of the two corners that follow c in its triangle.
func (s *smoother) others(c corner) (next, previous uint32) {
	const nextPlaces, previousPlaces = 0b00_10_01_00, 0b01_00_10_00 // two bits for each c&3
	triangle, shift := &s.triangles[c.triangle()], c&3*2
	return triangle[nextPlaces>>shift&3], triangle[previousPlaces>>shift&3]
}

// gather finds the wedges at v, and the pairs of them that share an edge.
func (f *fan) gather(v uint32) {
	f.wedges, f.spokes, f.pairs = f.wedges[:0], f.spokes[:0], f.pairs[:0]
	for c := f.heads[v]; c != 0; c = corner(*f.link(c)) {
		next, previous := f.others(c)
		out, in := f.edges(&[3]uint32{v, next, previous})
		i, cross := len(f.wedges), out.cross(in)
		f.wedges = append(f.wedges, wedge{})
		w := &f.wedges[i]
		w.corner, w.group, w.parent = c, f.group(c.triangle()), i
		if area := math.Sqrt(cross.dot(cross)); area > 0 && area <= math.MaxFloat64 {
			w.normal, w.area, w.cosine, w.fine = cross.scale(1/area), area, out.dot(in), isFine(out, in)
			f.spokes = append(f.spokes, spoke(next)<<32|spoke(i<<1), spoke(previous)<<32|spoke(i<<1|1))
		}
	}
	slices.Sort(f.spokes)
	for i, a := range f.spokes {
		for _, b := range f.spokes[i+1 : min(len(f.spokes), i+edgeSharers)] {
			if b.end() != a.end() {
				break
			}
			f.addPair(a, b)
		}
	}
}

func (f *fan) addPair(a, b spoke) {
	first, second := &f.wedges[a.wedge()], &f.wedges[b.wedge()]
	if first.group != second.group {
		return
	}
	flipped, cosine := (a^b)&1 == 0, first.normal.dot(second.normal)
	if flipped {
		cosine = -cosine
	}
	f.pairs = append(f.pairs, pair{a.wedge(), b.wedge(), a.end(), flipped, cosine})
}

// reportEdges lists the edges at v across which the surface is flat or bends gently.
// An edge between two uneven vertices is left to the lower one.
func (f *fan) reportEdges(v uint32) {
	f.gather(v)
	for _, p := range f.pairs {
		a, b := &f.wedges[p.a], &f.wedges[p.b]
		switch edge := [2]uint32{a.corner.triangle(), b.corner.triangle()}; {
		case p.cosine < creaseCos || a.group != Ungrouped || (p.end < v && f.uneven.has(p.end)):
		case p.cosine >= coplanarCos:
			f.found.flat = append(f.found.flat, edge)
		default:
			f.found.bent = append(f.found.bent, edge)
		}
	}
}
