package surface

import (
	"slices"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// unevenChunk is the number of uneven vertices in one piece of work.
const unevenChunk = 512

// corner is four times a triangle's index, plus 1, 2 or 3. Zero is no corner.
type corner uint32

func (c corner) triangle() uint32 { return uint32(c >> 2) }

func (s *smoother) link(c corner) *uint32 { return &s.links[c.triangle()][c&3-1] }

// findings is what the work on some vertices hands on.
type findings struct {
	// flat and bent hold pairs of triangles, across whose shared edge the surface is one or the other.
	flat, bent [][2]uint32
	// extra holds further normals; the links of extraCorners index it.
	extra        [][3]float32
	extraCorners []corner
}

// settleUneven looks at each of the vertices twice: first for how the surface bends at its edges,
// and then, with the flat faces known, to split it at its creases.
func (s *smoother) settleUneven(team parallel.Team, vertices []uint32) {
	s.linkCorners(team)
	chunks := make([]findings, (len(vertices)+unevenChunk-1)/unevenChunk)
	fans := make([]*fan, team.Workers())
	visit := func(do func(f *fan, v uint32)) error {
		return team.Ranges(len(vertices), unevenChunk, func(worker, from, to int) {
			if fans[worker] == nil {
				fans[worker] = newFan(s)
			}
			for _, v := range vertices[from:to] {
				do(fans[worker], v)
			}
			chunks[from/unevenChunk] = fans[worker].found.take()
		})
	}
	if len(vertices) == 0 || visit((*fan).reportEdges) != nil {
		return
	}
	facets := findFacets(s, chunks)
	if visit(func(f *fan, v uint32) { f.splitAtCreases(v, facets) }) == nil {
		s.gatherExtras(team, chunks)
	}
}

// take returns a copy of just the right size, and keeps the storage for what comes next.
func (f *findings) take() findings {
	taken := findings{slices.Clone(f.flat), slices.Clone(f.bent), slices.Clone(f.extra), slices.Clone(f.extraCorners)}
	*f = findings{f.flat[:0], f.bent[:0], f.extra[:0], f.extraCorners[:0]}
	return taken
}

func (s *smoother) linkCorners(team parallel.Team) {
	s.heads = make([]corner, len(s.positions))
	s.links = alloc.Make[[3]uint32](len(s.triangles))
	flat := uint32(len(s.positions))
	_ = team.Ranges(len(s.links), 1<<15, func(_, from, to int) {
		copy(s.links[from:to], s.triangles[from:to])
		for t := from; t < min(to, len(s.groups)); t++ {
			if s.groups[t] == 0 {
				s.links[t] = [3]uint32{flat, flat, flat}
			}
		}
	})
	s.eachShare(team, func(from, count uint32) {
		uneven := s.uneven
		for t := range s.triangles {
			for k, v := range &s.triangles[t] {
				if uneven.has(v) && v-from < count && s.wanted(t) {
					s.links[t][k], s.heads[v] = uint32(s.heads[v]), corner(t<<2+k+1)
				}
			}
		}
	})
}

// gatherExtras moves each chunk's further normals to the end of values.
func (s *smoother) gatherExtras(team parallel.Team, chunks []findings) {
	starts, total := make([]int, len(chunks)), len(s.values)
	for i := range chunks {
		starts[i] = total
		total += len(chunks[i].extra)
	}
	s.values = slices.Grow(s.values, total-len(s.values))[:total]
	_ = team.Each(len(chunks), func(_, i int) {
		copy(s.values[starts[i]:], chunks[i].extra)
		for _, c := range chunks[i].extraCorners {
			*s.link(c) += uint32(starts[i])
		}
	})
}
