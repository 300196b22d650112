package assemble

import "softrender/internal/mesh/surface"

// Polygon is a face of more than three corners. While a file is parsed its positions may be
// unknown, so the face is stored as a fan, and cut properly afterwards.
type Polygon struct {
	// First is the first of its Corners-2 triangles, counted within its piece.
	First, Corners uint32
}

// Cutter triangulates polygons. Each worker has its own.
type Cutter struct {
	triangulator surface.Triangulator
	outline      [][3]float32
	cut          [][3]uint32
	ring         []uint32
	_            [64]byte // keeps neighbouring workers' cutters off one cache line
}

// Cut replaces each polygon's fan by triangles inside its outline, alike in each list of corners.
// The first list indexes positions; any other may be nil. A polygon with a corner that does not exist or is not finite
// gets that corner in each of its triangles, so that DropDamaged takes it out whole.
func (c *Cutter) Cut(positions [][3]float32, polygons []Polygon, lists ...[][3]uint32) {
	for _, polygon := range polygons {
		from, to := polygon.First, polygon.First+polygon.Corners-2
		if !c.trace(positions, lists[0][from:to]) {
			continue
		}
		if c.cut = c.triangulator.Append(c.cut[:0], c.outline); isFan(c.cut) {
			continue
		}
		for _, list := range lists {
			if list == nil {
				continue
			}
			fan := list[from:to]
			ring := c.ringOf(fan)
			for i, t := range c.cut {
				fan[i] = [3]uint32{ring[t[0]], ring[t[1]], ring[t[2]]}
			}
		}
	}
}

// trace sets the outline to a fan's, and reports whether all its corners are sound.
func (c *Cutter) trace(positions [][3]float32, fan [][3]uint32) bool {
	c.outline = c.outline[:0]
	for _, vertex := range c.ringOf(fan) {
		if uint(vertex) >= uint(len(positions)) || NotFinite(positions[vertex]) {
			for i := range fan {
				fan[i][0] = vertex
			}
			return false
		}
		c.outline = append(c.outline, positions[vertex])
	}
	return true
}

// ringOf returns the corners of the polygon that fan was made from.
func (c *Cutter) ringOf(fan [][3]uint32) []uint32 {
	c.ring = append(c.ring[:0], fan[0][0], fan[0][1])
	for i := range fan {
		c.ring = append(c.ring, fan[i][2])
	}
	return c.ring
}

func isFan(triangles [][3]uint32) bool {
	for i, t := range triangles {
		if t != [3]uint32{0, uint32(i + 1), uint32(i + 2)} {
			return false
		}
	}
	return true
}
