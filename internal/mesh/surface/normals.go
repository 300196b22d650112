package surface

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

const (
	// NoNormal in Mesh.Normals.Corners marks a corner for which MakeNormals is to make one.
	NoNormal = ^uint32(0)
	// Ungrouped is the smoothing group of a triangle for which its file gives none.
	Ungrouped = ^uint32(0)
)

// A triangle is fine when its edges are shorter than this share of the mesh's diagonal.
const fineShare = 1.0 / 50

// MakeNormals fills m.Normals where it is empty, or else just the corners marked NoNormal.
// The mesh's indices must be in range.
//
// With nil groups the surface is smooth, but creases stay sharp and flat faces flat. Otherwise
// groups holds a smoothing group for each triangle: 0 is flat, Ungrouped is as with nil, and
// triangles of any other group are smooth with each other at any angle.
func MakeNormals(team parallel.Team, m *mesh.Mesh, groups []uint32) {
	s := smoother{positions: m.Positions, triangles: m.Triangles, groups: groups}
	if len(m.Normals.Values) > 0 {
		s.given = m.Normals.Corners
		if !slices.ContainsFunc(s.given, hasGap) {
			return
		}
	} else if len(m.Triangles) == 0 || (groups != nil && slices.Max(groups) == 0) {
		m.Normals = mesh.Attribute[[3]float32]{}
		return
	}
	if size := finiteBox(s.positions).Size().Length(); size > 0 {
		s.scale = 1 / (size * fineShare)
	}
	s.values = alloc.Make[[3]float32](len(s.positions) + 1 + len(s.positions)/16)[:len(s.positions)+1]

	s.settleEven(team)
	uneven := s.uneven.list()
	first := s.weld(team, uneven)
	if first != nil {
		clear(s.values)
		s.settleEven(team)
		uneven = s.uneven.list()
	}
	s.settleUneven(team, uneven)
	if team.Err() == nil {
		s.store(&m.Normals, first)
	}
}

// smoother is one run of MakeNormals.
type smoother struct {
	positions [][3]float32
	triangles [][3]uint32
	groups    []uint32
	// given is the corners of the file's own normals, if it has some.
	given [][3]uint32
	// scale takes the longest edge of a fine triangle to 1.
	scale  float64
	uneven vertexSet

	// values has a normal for each vertex, then a zero for flat triangles, then the further
	// normals of the vertices that are split by a crease.
	values [][3]float32
	// heads and links chain the corners at each uneven vertex into a linked list: heads has the first corner
	// of each vertex, and links the next corner of each corner. Once a vertex is done, and for all even
	// vertices, a corner's entry in links is the index of its normal instead.
	heads []corner
	links [][3]uint32
}

func hasGap(corners [3]uint32) bool { return max(corners[0], corners[1], corners[2]) == NoNormal }

func (s *smoother) group(triangle uint32) uint32 {
	if s.groups == nil {
		return Ungrouped
	}
	return s.groups[triangle]
}

// wanted reports whether a triangle takes part: it lacks a normal and is not flat.
func (s *smoother) wanted(triangle int) bool {
	return s.group(uint32(triangle)) != 0 && (s.given == nil || hasGap(s.given[triangle]))
}

// weld joins the triangles across repeated positions, as at a seam in the UVs. Only the given
// vertices are compared, because a seam leaves its vertices open and so uneven.
// It returns the index that now stands for each vertex, or nil if there are no repeats.
func (s *smoother) weld(team parallel.Team, vertices []uint32) []uint32 {
	positions := alloc.Make[[3]float32](len(vertices))
	for i, v := range vertices {
		positions[i] = s.positions[v]
	}
	var first []uint32
	for i, earliest := range firstUses(team, positions) {
		if int(earliest) == i {
			continue
		}
		if first == nil {
			first = alloc.Make[uint32](len(s.positions))
			for v := range first {
				first[v] = uint32(v)
			}
		}
		first[vertices[i]] = vertices[earliest]
	}
	if first != nil {
		welded := alloc.Make[[3]uint32](len(s.triangles))
		_ = team.Ranges(len(welded), 1<<15, func(_, from, to int) {
			for i, t := range s.triangles[from:to] {
				welded[from+i] = [3]uint32{first[t[0]], first[t[1]], first[t[2]]}
			}
		})
		s.triangles = welded
	}
	return first
}

func (s *smoother) store(normals *mesh.Attribute[[3]float32], first []uint32) {
	switch {
	case s.given != nil:
		start := uint32(len(normals.Values))
		normals.Values = slices.Concat(normals.Values, s.values)
		for t := range s.given {
			for k, index := range s.given[t] {
				if index == NoNormal {
					s.given[t][k] = start + s.links[t][k]
				}
			}
		}
	case len(s.values) > len(s.positions)+1 || slices.Contains(s.groups, 0):
		*normals = mesh.Attribute[[3]float32]{Values: s.values, Corners: s.links}
	default:
		for v, standIn := range first {
			s.values[v] = s.values[standIn]
		}
		*normals = mesh.Attribute[[3]float32]{Values: s.values[:len(s.positions)]}
	}
}
