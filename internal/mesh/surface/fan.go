package surface

import (
	"math"
	"slices"
)

// Cosines of the angles between faces at which the treatment changes.
const (
	// evenCos (20°) bounds the faces of an even vertex about their average.
	evenCos = 0.9397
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

const (
	// evenAreas bounds the ratio of the areas at an even vertex.
	evenAreas = 6
	// edgeSharers bounds how many of the triangles on one edge each is compared with.
	edgeSharers = 4
)

// fan is one worker's view of the triangles around one vertex after another.
type fan struct {
	*smoother
	wedges []wedge
	spokes []spoke
	pairs  []pair
	sheets []sheet
	// crosses is the scratch of averageIfEven.
	crosses [16]vector
}

// wedge is a triangle's corner at the fan's vertex.
type wedge struct {
	corner corner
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

// averageIfEven settles a vertex whose triangles are fine, alike in size and close in direction.
// There, the sum of their cross products is as good a normal as any.
func (f *fan) averageIfEven(v uint32) bool {
	var sum vector
	var corners [len(f.crosses)]corner
	centre, group, n := widen(&f.positions[v]), f.group(f.heads[v]), 0
	for c := f.heads[v]; c != 0; c, n = corner(*f.link(c)), n+1 {
		next, previous := f.others(c)
		out, in := widen(&f.positions[next]).sub(centre), widen(&f.positions[previous]).sub(centre)
		if n == len(corners) || out.dot(out) > f.fineSquare || f.group(c) != group {
			return false
		}
		cross := out.cross(in)
		corners[n], f.crosses[n], sum = c, cross, sum.add(cross)
	}
	normal := sum.unit()
	least := sum.dot(normal) / float64(n*evenAreas)
	for _, cross := range f.crosses[:n] {
		if along := cross.dot(normal); along <= least || along*along < evenCos*evenCos*cross.dot(cross) {
			return false
		}
	}
	f.values[v], f.heads[v] = normal.narrow(), 0
	for _, c := range corners[:n] {
		*f.link(c) = v
	}
	return true
}

// gather finds the wedges at v, and the pairs of them that share an edge.
func (f *fan) gather(v uint32) {
	f.wedges, f.spokes, f.pairs = f.wedges[:0], f.spokes[:0], f.pairs[:0]
	centre := widen(&f.positions[v])
	for c := f.heads[v]; c != 0; c = corner(*f.link(c)) {
		next, previous := f.others(c)
		out, in := widen(&f.positions[next]).sub(centre), widen(&f.positions[previous]).sub(centre)
		i, cross := len(f.wedges), out.cross(in)
		f.wedges = append(f.wedges, wedge{corner: c, parent: i})
		if area := math.Sqrt(cross.dot(cross)); area > 0 && area <= math.MaxFloat64 {
			w := &f.wedges[i]
			w.normal, w.area, w.cosine = cross.scale(1/area), area, out.dot(in)
			w.fine = out.dot(out) <= f.fineSquare && in.dot(in) <= f.fineSquare
			f.spokes = append(f.spokes, spoke(f.vertex[next])<<32|spoke(i<<1), spoke(f.vertex[previous])<<32|spoke(i<<1|1))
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
	if f.group(first.corner) != f.group(second.corner) {
		return
	}
	p := pair{a.wedge(), b.wedge(), (a^b)&1 == 0, first.normal.dot(second.normal)}
	if p.flipped {
		p.cosine = -p.cosine
	}
	f.pairs = append(f.pairs, p)
}

// reportEdges lists the edges at v across which the surface is flat or bends gently.
func (f *fan) reportEdges(v uint32, edges *edgeList) {
	f.gather(v)
	for _, p := range f.pairs {
		a, b := f.wedges[p.a].corner, f.wedges[p.b].corner
		switch {
		case p.cosine < creaseCos || f.group(a) != Ungrouped:
		case p.cosine >= coplanarCos:
			edges.flat = append(edges.flat, [2]uint32{a.triangle(), b.triangle()})
		default:
			edges.bent = append(edges.bent, [2]uint32{a.triangle(), b.triangle()})
		}
	}
}
