package surface

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"softrender/internal/sys/alloc"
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

// ringWedges is the most triangles for which findRing tries. With more, their hashes would usually clash.
const ringWedges = 16

// fan holds the triangles round one vertex, to find which of them share an edge and how sharply they meet.
// Each worker has one, and reuses it for vertex after vertex.
type fan struct {
	*smoother
	wedges []wedge
	spokes []spoke
	pairs  []pair
	sheets []sheet
	found  findings
	// buckets hold one more than the index of the last spoke whose end hashes there.
	buckets    []uint32
	hashFactor uint64
}

// newFan seeds its hash at random, so that no file can be made to collide in it. No result depends on the
// seed.
func newFan(s *smoother) *fan { return &fan{smoother: s, hashFactor: rand.Uint64() | 1} }

// wedge is a triangle's corner at the fan's vertex.
type wedge struct {
	corner corner
	group  uint32
	// next and previous are the triangle's other vertices.
	next, previous uint32
	normal         vector
	// area is doubled, and cosine is the dot product of the two edges; together they give the angle.
	area, cosine float64
	fine         bool

	facet facet
	// parent links the wedges of one sheet, as in a union-find forest. flipped says that the wedge winds the
	// opposite way to its parent.
	parent  int
	flipped bool
}

// spoke is an edge from the fan's vertex.
type spoke struct {
	end, wedge uint32
	// earlier is one more than the index of the spoke before it in its bucket.
	earlier  uint32
	incoming bool
}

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
	f.wedges = f.wedges[:0]
	centre := widen(&f.positions[v])
	for c := f.heads[v]; c != 0; c = corner(*f.link(c)) {
		w := alloc.Next(&f.wedges)
		w.corner, w.group, w.parent = c, f.group(c.triangle()), len(f.wedges)-1
		w.next, w.previous = f.others(c)
		// This is edges, written out because the compiler does not inline it.
		out, in := widen(&f.positions[w.next]).sub(centre).scale(f.scale), widen(&f.positions[w.previous]).sub(centre).scale(f.scale)
		cross := out.cross(in)
		if area := math.Sqrt(cross.dot(cross)); area > 0 && area <= math.MaxFloat64 {
			w.normal, w.area, w.cosine, w.fine = cross.scale(1/area), area, out.dot(in), isFine(out, in)
		}
	}
	if !f.findRing() {
		f.findPairs()
	}
}

// findRing is findPairs for the usual vertex, at which a few triangles of one group form closed rings.
// It reports false for any other vertex, and where two edges have the same hash.
func (f *fan) findRing() bool {
	wedges := f.wedges
	if len(wedges) > ringWedges {
		return false
	}
	// leaving has, by the hash of an edge's end, one more than the wedge in which that edge leaves the vertex.
	var leaving [256]uint8
	clash, factor := uint8(0), f.hashFactor
	for i := range wedges {
		w := &wedges[i]
		if w.area == 0 || w.group != wedges[0].group {
			return false
		}
		slot := &leaving[uint64(w.next)*factor>>56]
		clash, *slot = clash|*slot, uint8(i+1)
	}
	if clash != 0 {
		return false
	}
	pairs := slices.Grow(f.pairs[:0], len(wedges))[:len(wedges)]
	for i := range wedges {
		second := &wedges[i]
		slot := &leaving[uint64(second.previous)*factor>>56]
		a := int(*slot) - 1
		if *slot = 0; a < 0 || wedges[a].next != second.previous {
			return false
		}
		p := &pairs[i]
		p.a, p.b, p.end, p.flipped, p.cosine = a, i, second.previous, false, wedges[a].normal.dot(second.normal)
	}
	f.pairs = pairs
	return true
}

// findPairs finds the wedges that share an edge, by entering each edge in a hash table. All the edges that
// leave the vertex go in before those that arrive. The first kind then seldom finds a match and the second
// nearly always does, so the processor predicts both branches well.
func (f *fan) findPairs() {
	bucketBits := bits.Len(uint(len(f.wedges))) + 4
	f.buckets = slices.Grow(f.buckets[:0], 1<<bucketBits)[:1<<bucketBits]
	clear(f.buckets)
	f.spokes, f.pairs = f.spokes[:0], f.pairs[:0]
	for _, incoming := range [2]bool{false, true} {
		for i := range f.wedges {
			w := &f.wedges[i]
			if w.area == 0 {
				continue
			}
			s := alloc.Next(&f.spokes)
			if s.end, s.wedge, s.incoming = w.next, uint32(i), incoming; incoming {
				s.end = w.previous
			}
			bucket := &f.buckets[uint64(s.end)*f.hashFactor>>(64-bucketBits)]
			s.earlier, *bucket = *bucket, uint32(len(f.spokes))
			for at, met := s.earlier, 1; at != 0 && met < edgeSharers; at = f.spokes[at-1].earlier {
				if other := &f.spokes[at-1]; other.end == s.end {
					f.addPair(other, s)
					met++
				}
			}
		}
	}
}

func (f *fan) addPair(a, b *spoke) {
	first, second := &f.wedges[a.wedge], &f.wedges[b.wedge]
	if first.group != second.group {
		return
	}
	p := alloc.Next(&f.pairs)
	p.a, p.b, p.end, p.flipped, p.cosine = int(a.wedge), int(b.wedge), a.end, a.incoming == b.incoming, first.normal.dot(second.normal)
	if p.flipped {
		p.cosine = -p.cosine
	}
}

// reportEdges lists the edges at v across which the surface is flat or bends gently.
// An edge between two uneven vertices is left to the lower one.
func (f *fan) reportEdges(v uint32) {
	f.gather(v)
	for i := range f.pairs {
		p := &f.pairs[i]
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
