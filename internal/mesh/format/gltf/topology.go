package gltf

import (
	"fmt"
	"slices"

	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
)

// The primitive modes.
const (
	modePoints = iota
	modeLines
	modeLineLoop
	modeLineStrip
	modeTriangles
	modeTriangleStrip
	modeTriangleFan
)

// topology is what a primitive draws: one of these lists.
type topology struct {
	triangles [][3]uint32
	lines     [][2]uint32
	points    []uint32
}

// compact renumbers the vertices that t uses, and returns the old index of each.
func (t *topology) compact(c *surface.Compactor) []uint32 {
	for i := range t.triangles {
		c.Renumber(t.triangles[i][:])
	}
	for i := range t.lines {
		c.Renumber(t.lines[i][:])
	}
	c.Renumber(t.points)
	return c.Finish()
}

// drawnBy returns how many points, lines or triangles a mode makes of so many corners.
func drawnBy(mode integer, corners int) int {
	switch mode {
	case modeLines:
		corners /= 2
	case modeLineStrip:
		corners--
	case modeTriangles:
		corners /= 3
	case modeTriangleStrip, modeTriangleFan:
		corners -= 2
	}
	return max(corners, 0)
}

// corners is the sequence of vertices that a primitive's mode connects.
type corners struct {
	// indices is nil where the vertices come in their own order.
	indices *elements
	count   int
}

func (r *reader) cornersOf(p *primitive, vertices int) (corners, error) {
	if !given(p.Indices) {
		return corners{count: vertices}, nil
	}
	e, err := r.elements(*p.Indices, 0)
	if err == nil && (e.width != 1 || e.componentType == typeFloat32) {
		err = fmt.Errorf("accessor %d does not hold single integers", *p.Indices)
	}
	if err != nil {
		return corners{}, fmt.Errorf("indices: %w", err)
	}
	return corners{&e, e.count}, nil
}

func (c *corners) at(i int) uint32 {
	if c.indices == nil {
		return uint32(i)
	}
	return c.indices.index(i)
}

func (r *reader) readTopology(p *primitive, vertices int) (topology, error) {
	var t topology
	c, err := r.cornersOf(p, vertices)
	if err != nil {
		return t, err
	}
	mode := valueOr(p.Mode, modeTriangles)
	count := drawnBy(mode, c.count)
	if err := r.spend(int64(4 * c.count)); err != nil {
		return t, err
	}
	// Each filler returns the highest index that it met.
	var fill func(from, to int) uint32
	switch mode {
	case modePoints:
		t.points = alloc.Make[uint32](count)
		fill = func(from, to int) uint32 { return c.fillPoints(t.points, from, to) }
	case modeLines, modeLineLoop, modeLineStrip:
		t.lines = alloc.Make[[2]uint32](count)
		fill = func(from, to int) uint32 { return c.fillLines(t.lines, mode, from, to) }
	case modeTriangles, modeTriangleStrip, modeTriangleFan:
		t.triangles = alloc.Make[[3]uint32](count)
		fill = func(from, to int) uint32 { return c.fillTriangles(t.triangles, mode, from, to) }
	default:
		return t, fmt.Errorf("unknown mode %d", mode)
	}
	if mode == modeTriangles && c.count%3 != 0 || mode == modeLines && c.count%2 != 0 {
		r.warn("a primitive's %d corners end in an incomplete line or triangle; that one is left out", c.count)
	}
	highest := make([]uint32, r.loader.Team.Workers())
	err = r.loader.Team.Ranges(count, batchSize, func(worker, from, to int) {
		highest[worker] = max(highest[worker], fill(from, to))
	})
	if index := slices.Max(highest); count > 0 && int(index) >= vertices {
		r.dropOutOfRange(&t, vertices)
	}
	return t, err
}

func (c *corners) fillPoints(points []uint32, from, to int) (highest uint32) {
	for i := from; i < to; i++ {
		points[i] = c.at(i)
		highest = max(highest, points[i])
	}
	return highest
}

func (c *corners) fillLines(lines [][2]uint32, mode integer, from, to int) (highest uint32) {
	for i := from; i < to; i++ {
		first := i
		if mode == modeLines {
			first = 2 * i
		}
		lines[i] = [2]uint32{c.at(first), c.at((first + 1) % c.count)}
		highest = max(highest, lines[i][0], lines[i][1])
	}
	return highest
}

func (c *corners) fillTriangles(triangles [][3]uint32, mode integer, from, to int) (highest uint32) {
	for i := from; i < to; i++ {
		first, second, third := 3*i, 3*i+1, 3*i+2
		switch mode {
		case modeTriangleStrip:
			first, second, third = i, i+1+i%2, i+2-i%2
		case modeTriangleFan:
			first, second, third = i+1, i+2, 0
		}
		x, y, z := c.at(first), c.at(second), c.at(third)
		triangles[i] = [3]uint32{x, y, z}
		highest = max(highest, x, y, z)
	}
	return highest
}
