package surface

import (
	"math"
	"math/bits"
	"sync/atomic"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Normals are made in two ways: a quick one for "even" vertices, and a careful one for the rest (uneven.go).
//
// A vertex is even when its triangles form a closed ring round it, are small beside the whole mesh ("fine"),
// and are alike in area and direction. No crease can pass through such a vertex, so the sum of its triangles'
// cross products is as good a normal as any. Nearly all vertices of a dense mesh are even, and two passes over
// the triangles settle them.
const (
	// evenCos is the cosine of 20°, the most that a triangle's normal may differ from the sum at its vertex.
	evenCos = 0.9397
	// evenAreas is how many times smaller than the mean a triangle may be.
	evenAreas = 6
	// valenceBits is how many low bits of a vertex's balance count its triangles; see settleEven.
	valenceBits = 6
)

// vertexSet has one bit for each vertex, and may be added to concurrently.
type vertexSet []atomic.Uint64

func (s vertexSet) has(v uint32) bool { return s[v/64].Load()>>(v%64)&1 != 0 }

func (s vertexSet) add(v uint32) {
	if !s.has(v) {
		s[v/64].Or(1 << (v % 64))
	}
}

func (s vertexSet) list() []uint32 {
	count := 0
	for i := range s {
		count += bits.OnesCount64(s[i].Load())
	}
	list := make([]uint32, 0, count)
	for i := range s {
		for word := s[i].Load(); word != 0; word &= word - 1 {
			list = append(list, uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// settleEven gives the even vertices their normals, and finds the others. Values start at zero.
func (s *smoother) settleEven(team parallel.Team) {
	s.uneven = make(vertexSet, (len(s.positions)+63)/64)
	// A balance tells, without any list of neighbours, whether a vertex's triangles form a closed ring. Each
	// triangle adds the index of the corner after the vertex and subtracts that of the corner before it. In a
	// ring, every neighbour is added once and subtracted once, which leaves zero. That sum is kept above the
	// low valenceBits, which count the triangles.
	balances := alloc.Make[uint32](len(s.positions))
	s.eachShare(team, func(from, count uint32) { s.addCrosses(balances, from, count) })
	_ = team.Ranges(len(s.triangles), 1<<13, func(_, from, to int) { s.findUneven(balances, from, to) })
	_ = team.Ranges(len(s.positions), 1<<13, func(_, from, to int) {
		for v := from; v < to; v++ {
			s.values[v] = widen(&s.values[v]).unit().narrow()
		}
	})
}

// eachShare gives each of a few workers a range of vertices. Each then reads all the triangles
// and attends to its own vertices, so what happens at one is in the same order for any workers.
func (s *smoother) eachShare(team parallel.Team, do func(from, count uint32)) {
	shares := min(team.Workers(), 8, 1+len(s.triangles)>>15)
	_ = team.Ranges(len(s.positions), len(s.positions)/shares+1, func(_, from, to int) { do(uint32(from), uint32(to-from)) })
}

// edges returns the two edges from a triangle's first corner, scaled so that a fine triangle's are at most 1
// long.
func (s *smoother) edges(t *[3]uint32) (out, in vector) {
	a := widen(&s.positions[t[0]])
	return widen(&s.positions[t[1]]).sub(a).scale(s.scale), widen(&s.positions[t[2]]).sub(a).scale(s.scale)
}

func (s *smoother) addCrosses(balances []uint32, from, count uint32) {
	for i := range s.triangles {
		t := &s.triangles[i]
		if min(t[0]-from, t[1]-from, t[2]-from) >= count || !s.wanted(i) {
			continue
		}
		out, in := s.edges(t)
		cross := out.cross(in)
		x, y, z := float32(cross.x), float32(cross.y), float32(cross.z)
		// Each smoothing group has its own odd factor, so that triangles of different groups do not cancel.
		factor := (2*s.group(uint32(i)) + 1) << valenceBits
		add := func(v, next, previous uint32) {
			if v-from < count {
				sum := &s.values[v]
				sum[0], sum[1], sum[2] = sum[0]+x, sum[1]+y, sum[2]+z
				balances[v] += (next-previous)*factor + 1
			}
		}
		add(t[0], t[1], t[2])
		add(t[1], t[2], t[0])
		add(t[2], t[0], t[1])
	}
}

func (s *smoother) findUneven(balances []uint32, from, to int) {
	for i := from; i < to; i++ {
		if !s.wanted(i) {
			continue
		}
		t := &s.triangles[i]
		out, in := s.edges(t)
		cross := out.cross(in)
		bound := evenCos * evenCos * cross.dot(cross)
		if !isFine(out, in) {
			bound = math.Inf(1)
		}
		for _, v := range t {
			sum, balance := widen(&s.values[v]), balances[v]
			along, square := cross.dot(sum), sum.dot(sum)
			if !(balance < 1<<valenceBits && along*float64(balance*evenAreas) > square && along*along >= bound*square) {
				s.uneven.add(v)
			}
		}
	}
}

func isFine(out, in vector) bool { return out.dot(out) <= 1 && in.dot(in) <= 1 }
