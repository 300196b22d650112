package collada

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/assemble"
)

// group is one element of primitives, such as a <polylist>, which has one material.
type group struct {
	inputs
	element *element
	// indices has stride numbers for each corner, of which the one at vertexOffset is its position's.
	indices              []uint32
	stride, vertexOffset int
	// Triangles and lines are made of the numbers of corners.
	triangles [][3]uint32
	lines     [][2]uint32
	// polygons are those of the triangles that are still fans.
	polygons []assemble.Polygon
}

func (g *group) index(corner uint32, offset int) uint32 {
	return g.indices[int(corner)*g.stride+offset]
}

func (g *group) vertex(corner uint32) uint32 { return g.index(corner, g.vertexOffset) }

func isPrimitive(e *element) bool {
	switch e.name {
	case "triangles", "polylist", "polygons", "tristrips", "trifans", "lines", "linestrips":
		return true
	}
	return false
}

// readGroup returns an element's sound primitives. The count that it claims only serves to notice that some are
// missing.
func (s *scope) readGroup(e, vertices *element, positions [][3]float32) *group {
	g := &group{element: e, indices: e.numbers().indices, stride: 1}
	for in := range e.all("input") {
		offset := min(in.count("offset", 0), 1<<20)
		g.stride = max(g.stride, offset+1)
		if strings.EqualFold(in.attribute("semantic"), "VERTEX") {
			g.vertexOffset = offset
		}
		g.add(s, in, offset)
	}
	if !s.spend(vertices.weight() + 40*(len(g.indices)/g.stride)) {
		return g
	}
	for in := range vertices.all("input") {
		g.add(s, in, g.vertexOffset)
	}
	g.indices = slices.Clip(g.indices[:len(g.indices)/g.stride*g.stride]) // holes are added to a copy
	found := g.connect()
	for outlined := range e.all("ph") {
		s.addHoled(g, outlined, positions)
		found++
	}
	if claimed := e.count("count", 0); found < claimed {
		s.warn(e, "<%s> has indices for only %d of its %d primitives; the rest are %w", e.name, found, claimed,
			assemble.ErrLeftOut)
	}
	s.cut(g, positions)
	s.dropDamaged(g, positions)
	return g
}

// connect makes the triangles or lines, and returns how many of the element's own primitives there are.
func (g *group) connect() (found int) {
	corners, sizes := len(g.indices)/g.stride, g.element.child("vcount").numbers().indices
	switch name := g.element.name; {
	case name == "lines":
		for first := 0; first+2 <= corners; first += 2 {
			g.addRun(name, first, 2)
		}
		return len(g.lines)
	case name == "triangles", name == "polylist" && len(sizes) == 0:
		g.triangles = make([][3]uint32, corners/3)
		for i := range g.triangles {
			t, first := &g.triangles[i], uint32(3*i)
			t[0], t[1], t[2] = first, first+1, first+2
		}
		return len(g.triangles)
	case name == "polylist":
		g.triangles = make([][3]uint32, 0, max(corners-2*len(sizes), 0))
		for first := 0; found < len(sizes) && int64(sizes[found]) <= int64(corners-first); found++ {
			g.addRun(name, first, int(sizes[found]))
			first += int(sizes[found])
		}
		return found
	}
	first := 0
	for _, end := range g.element.numbers().ends {
		g.addRun(g.element.name, first, end/g.stride-first)
		first = end / g.stride
	}
	return len(g.element.numbers().ends)
}

// addRun adds the strip, fan or polygon of some consecutive corners. A polygon of two is a line.
func (g *group) addRun(kind string, start, size int) {
	first, end := uint32(start), uint32(start+size)
	if kind == "linestrips" || size == 2 {
		for corner := first + 1; corner < end; corner++ {
			g.lines = append(g.lines, [2]uint32{corner - 1, corner})
		}
		return
	}
	if size > 3 && kind != "tristrips" && kind != "trifans" {
		g.polygons = append(g.polygons, assemble.Polygon{First: uint32(len(g.triangles)), Corners: uint32(size)})
	}
	for corner := first + 2; corner < end; corner++ {
		switch {
		case kind != "tristrips":
			assemble.AddTriangle(&g.triangles, first, corner-1, corner)
		case (corner-first)%2 == 0:
			assemble.AddTriangle(&g.triangles, corner-2, corner-1, corner)
		default:
			assemble.AddTriangle(&g.triangles, corner-1, corner-2, corner)
		}
	}
}

// cut replaces the fans of polygons by triangles inside their outlines.
func (r *reader) cut(g *group, positions [][3]float32) {
	if len(g.polygons) == 0 {
		return
	}
	var largest uint32
	for _, polygon := range g.polygons {
		g.condemn(polygon, positions)
		largest = max(largest, polygon.Corners)
	}
	const manyCorners, bytesToCutACorner = 10_000, 700
	if largest > manyCorners && r.err == nil {
		if r.err = r.loader.CheckMemory(r.file, "its polygons", int64(largest)*bytesToCutACorner); r.err != nil {
			return
		}
	}
	const fansPerTask = 1 << 12
	vertices := g.appendIndices(make([][3]uint32, 0, len(g.triangles)), g.vertexOffset)
	// The next call of spend notices if the team stopped.
	_ = r.loader.Team.Ranges(len(g.polygons), fansPerTask, func(_, from, to int) {
		new(assemble.Cutter).Cut(positions, g.polygons[from:to], vertices, g.triangles)
	})
	g.polygons = nil
}

// condemn gives a polygon's damaged corner, if it has one, to all of its fan, so that it is left out whole.
func (g *group) condemn(polygon assemble.Polygon, positions [][3]float32) {
	fan := g.triangles[polygon.First:][:polygon.Corners-2]
	for corner := fan[0][0]; corner < fan[0][0]+polygon.Corners; corner++ {
		if !isSound(positions, g.vertex(corner)) {
			for i := range fan {
				fan[i][0] = corner
			}
			return
		}
	}
}

// appendIndices adds, for each triangle, its corners' indices at an offset.
func (g *group) appendIndices(list [][3]uint32, offset int) [][3]uint32 {
	for i := range g.triangles {
		t := &g.triangles[i]
		assemble.AddTriangle(&list, g.index(t[0], offset), g.index(t[1], offset), g.index(t[2], offset))
	}
	return list
}

func isSound(positions [][3]float32, vertex uint32) bool {
	// A position that is not finite is assemble.Lost, which is NaN throughout.
	return uint(vertex) < uint(len(positions)) && positions[vertex][0]-positions[vertex][0] == 0
}

func (r *reader) dropDamaged(g *group, positions [][3]float32) {
	missing, lost := 0, 0
	damaged := func(corners []uint32) bool {
		for _, corner := range corners {
			switch vertex := g.vertex(corner); {
			case isSound(positions, vertex):
				continue
			case uint(vertex) < uint(len(positions)):
				lost++
			default:
				missing++
			}
			return true
		}
		return false
	}
	g.triangles = slices.DeleteFunc(g.triangles, func(t [3]uint32) bool { return damaged(t[:]) })
	g.lines = slices.DeleteFunc(g.lines, func(l [2]uint32) bool { return damaged(l[:]) })
	r.loader.WarnTimes(r.file, g.element.line, lost, assemble.LostVertex, assemble.ErrLeftOut)
	r.loader.WarnTimes(r.file, g.element.line, missing, assemble.MissingVertex, assemble.ErrLeftOut)
}
