package surface

import (
	"slices"

	"softrender/internal/bigslice"
	"softrender/internal/mesh"
	"softrender/internal/parallel"
)

const (
	// NoNormal in Mesh.Normals.Corners marks a corner for which MakeNormals is to make one.
	NoNormal = ^uint32(0)
	// Ungrouped is the smoothing group of a triangle for which its file gives none.
	Ungrouped = ^uint32(0)
)

const (
	// vertexChunk is the number of vertices in one piece of work.
	vertexChunk = 1 << 11
	// A triangle is fine when its edges are shorter than this share of the mesh's diagonal.
	fineShare = 1.0 / 50
)

// MakeNormals fills m.Normals where it is empty, or else just the corners marked NoNormal.
// The mesh's indices must be in range.
//
// With nil groups the surface is smooth, but creases stay sharp and flat faces flat. Otherwise
// groups holds a smoothing group for each triangle: 0 is flat, Ungrouped is as with nil, and
// triangles of any other group are smooth with each other at any angle.
func MakeNormals(pool parallel.Pool, m *mesh.Mesh, groups []uint32) {
	s := smoother{positions: m.Positions, triangles: m.Triangles, groups: groups}
	if len(m.Normals.Values) > 0 {
		s.given = m.Normals.Corners
		if !slices.ContainsFunc(s.given, func(c [3]uint32) bool { return slices.Contains(c[:], NoNormal) }) {
			return
		}
	} else if len(m.Triangles) == 0 || (groups != nil && slices.Max(groups) == 0) {
		m.Normals = mesh.Attribute[[3]float32]{}
		return
	}
	s.run(pool)
	switch {
	case pool.Err() != nil:
	case s.given != nil:
		s.fillGaps(&m.Normals)
	case s.split || slices.Contains(groups, 0):
		m.Normals = mesh.Attribute[[3]float32]{Values: s.values, Corners: s.links}
	default:
		for v, first := range s.vertex {
			s.values[v] = s.values[first]
		}
		m.Normals = mesh.Attribute[[3]float32]{Values: s.values[:len(s.vertex)]}
	}
}

// corner is four times a triangle's index, plus 1, 2 or 3. Zero is no corner.
type corner uint32

func (c corner) triangle() uint32 { return uint32(c >> 2) }

func (c corner) place() int { return int(c&3) - 1 }

// smoother is one run of MakeNormals.
type smoother struct {
	positions [][3]float32
	triangles [][3]uint32
	groups    []uint32
	given     [][3]uint32
	// fineSquare is the squared length of a fine triangle's longest edge.
	fineSquare float64

	// vertex is the first index with the same position, which stands for them all.
	vertex []uint32
	// The corners at a vertex form a list, which starts at its head and goes on through links.
	// Once the vertex is done, each corner's link is replaced by the index of its normal.
	// An even vertex, which is done first, then has no head.
	heads []corner
	links [][3]uint32
	// values has a normal for each vertex, then a zero for flat triangles, then the further
	// normals of the vertices that are split by a crease.
	values [][3]float32
	split  bool
}

// chunk is the work on one range of vertices.
type chunk struct {
	// uneven lists the vertices that need a closer look than an average.
	uneven []uint32
	edges  edgeList
	// extra holds the further normals; the links of extraCorners index it.
	extra        [][3]float32
	extraCorners []corner
}

func (s *smoother) run(pool parallel.Pool) {
	size := finiteBox(s.positions).Size()
	s.fineSquare = size.Dot(size) * (fineShare * fineShare)
	s.vertex = firstUses(pool, s.positions)
	s.linkCorners(pool)

	// Most vertices of a dense mesh are settled at once. The rest report their edges.
	s.values = bigslice.Make[[3]float32](len(s.vertex) + 1 + len(s.vertex)/16)[:len(s.vertex)+1]
	chunks := make([]chunk, (len(s.vertex)+vertexChunk-1)/vertexChunk)
	fans := make([]*fan, pool.Workers())
	for i := range fans {
		fans[i] = &fan{smoother: s}
	}
	err := pool.Ranges(len(s.vertex), vertexChunk, func(worker, from, to int) {
		var c chunk
		for v := uint32(from); v < uint32(to); v++ {
			if s.heads[v] != 0 && !fans[worker].averageIfEven(v) {
				c.uneven = append(c.uneven, v)
				fans[worker].reportEdges(v, &c.edges)
			}
		}
		chunks[from/vertexChunk] = c
	})
	if err != nil {
		return
	}

	// With the flat faces known, the rest are split at their creases.
	facets := findFacets(s, chunks)
	_ = pool.Each(len(chunks), func(worker, i int) {
		c := chunks[i]
		for _, v := range c.uneven {
			fans[worker].splitAtCreases(v, facets, &c)
		}
		chunks[i] = c
	})
	s.gatherExtras(pool, chunks)
}

// linkCorners builds each vertex's list. Every worker reads all the triangles and links those
// corners that fall in its own range of vertices, so a list's order is always the same.
func (s *smoother) linkCorners(pool parallel.Pool) {
	s.heads = bigslice.Make[corner](len(s.vertex))
	s.links = bigslice.Make[[3]uint32](len(s.triangles))
	flat := uint32(len(s.vertex))
	parts := min(pool.Workers(), 8, 1+len(s.triangles)>>16)
	_ = pool.Ranges(len(s.vertex), len(s.vertex)/parts+1, func(_, from, to int) {
		heads, links, vertex := s.heads[from:to], s.links, s.vertex
		for t := range s.triangles {
			for k, index := range &s.triangles[t] {
				switch v := uint(vertex[index]) - uint(from); {
				case v >= uint(len(heads)) || (s.given != nil && s.given[t][k] != NoNormal):
				case s.groups != nil && s.groups[t] == 0:
					links[t][k] = flat
				default:
					links[t][k], heads[v] = uint32(heads[v]), corner(t<<2+k+1)
				}
			}
		}
	})
}

func (s *smoother) link(c corner) *uint32 { return &s.links[c.triangle()][c.place()] }

func (s *smoother) group(c corner) uint32 {
	if s.groups == nil {
		return Ungrouped
	}
	return s.groups[c.triangle()]
}

// gatherExtras moves each chunk's further normals to the end of values.
func (s *smoother) gatherExtras(pool parallel.Pool, chunks []chunk) {
	starts, total := make([]int, len(chunks)), len(s.values)
	for i := range chunks {
		starts[i] = total
		total += len(chunks[i].extra)
	}
	s.split = total > len(s.values)
	s.values = slices.Grow(s.values, total-len(s.values))[:total]
	_ = pool.Each(len(chunks), func(_, i int) {
		copy(s.values[starts[i]:], chunks[i].extra)
		for _, c := range chunks[i].extraCorners {
			*s.link(c) += uint32(starts[i])
		}
	})
}

// fillGaps adds the new normals to those that the file gave.
func (s *smoother) fillGaps(normals *mesh.Attribute[[3]float32]) {
	start := uint32(len(normals.Values))
	normals.Values = slices.Concat(normals.Values, s.values)
	for t := range normals.Corners {
		for k, index := range normals.Corners[t] {
			if index == NoNormal {
				normals.Corners[t][k] = start + s.links[t][k]
			}
		}
	}
}
