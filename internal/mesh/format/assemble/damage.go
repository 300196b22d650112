package assemble

import (
	"math"
	"slices"

	"softrender/internal/mesh"
)

// NoVertex is what a reader stores for an index that names no vertex, such as a negative one.
const NoVertex = ^uint32(0)

// Lost is what a reader stores for a position that is not finite. Unlike infinity, it widens no bounds.
var Lost = [3]float32{float32(math.NaN()), float32(math.NaN()), float32(math.NaN())}

// NotFinite reports whether a coordinate is NaN or infinite.
func NotFinite(p [3]float32) bool { return (p[0]-p[0])+(p[1]-p[1])+(p[2]-p[2]) != 0 }

// Damage tells what DropDamaged left out.
type Damage struct {
	// NotFinite and OutOfRange count primitives by the cause.
	NotFinite, OutOfRange int
	// Triangles marks those that were left out, by their former numbers.
	Triangles []bool
}

// DropDamaged takes out each triangle, line and point that uses a vertex that does not exist or is not finite, along
// with its share of the parts and attributes. Vertices keep their numbers. No list is changed in place, as meshes may
// share them. It gives no warning: it is for readers that have given their own, with a line. Others call Repair.
func DropDamaged(m *mesh.Mesh) Damage {
	var d Damage
	damaged := func(corners ...uint32) bool {
		for _, index := range corners {
			if int64(index) >= int64(len(m.Positions)) {
				d.OutOfRange++
				return true
			}
			if NotFinite(m.Positions[index]) {
				d.NotFinite++
				return true
			}
		}
		return false
	}
	d.Triangles = marks(m.Triangles, func(t [3]uint32) bool { return damaged(t[:]...) })
	lines := marks(m.Lines, func(l [2]uint32) bool { return damaged(l[:]...) })
	points := marks(m.Points, func(p uint32) bool { return damaged(p) })

	m.Triangles, m.TriangleParts = Without(m.Triangles, d.Triangles), partsWithout(m.TriangleParts, d.Triangles)
	m.Lines, m.LineParts = Without(m.Lines, lines), partsWithout(m.LineParts, lines)
	m.Points, m.PointParts = Without(m.Points, points), partsWithout(m.PointParts, points)
	for _, corners := range []*[][3]uint32{
		&m.Normals.Corners, &m.Tangents.Corners, &m.UVs[0].Corners, &m.UVs[1].Corners, &m.Colors.Corners,
	} {
		*corners = Without(*corners, d.Triangles)
	}
	replaceLost(m)
	return d
}

// marks returns nil if no item matches.
func marks[T any](items []T, matches func(T) bool) (marked []bool) {
	for i, item := range items {
		if matches(item) {
			if marked == nil {
				marked = make([]bool, len(items))
			}
			marked[i] = true
		}
	}
	return marked
}

// Without returns a list that has an item for each primitive, less the items of those that were dropped.
func Without[T any](items []T, dropped []bool) []T {
	if items == nil || dropped == nil {
		return items
	}
	kept := make([]T, 0, len(items))
	for i, item := range items {
		if i >= len(dropped) || !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func partsWithout(parts []mesh.Part, dropped []bool) (kept []mesh.Part) {
	if dropped == nil {
		return parts
	}
	at, end := 0, 0
	for _, part := range parts {
		start := end
		for ; at < min(part.End, len(dropped)); at++ {
			if !dropped[at] {
				end++
			}
		}
		if end > start {
			part.End = end
			kept = append(kept, part)
		}
	}
	return kept
}

// replaceLost moves vertices that are not finite, and that nothing uses any more, onto one that is.
func replaceLost(m *mesh.Mesh) {
	if !slices.ContainsFunc(m.Positions, NotFinite) {
		return
	}
	var stand [3]float32
	if i := slices.IndexFunc(m.Positions, func(p [3]float32) bool { return !NotFinite(p) }); i >= 0 {
		stand = m.Positions[i]
	}
	m.Positions = slices.Clone(m.Positions)
	for i, p := range m.Positions {
		if NotFinite(p) {
			m.Positions[i] = stand
		}
	}
}
