package bvh

import "math"

// gridBits gives the grid on which a tree is built: it has 2^gridBits steps from the origin to the farthest item.
// Integers make the builder's minima and maxima single instructions, and the sum of two still fits.
const gridBits = 29

// box is in steps of the grid. Its fields are named, since Go keeps arrays out of registers.
type box struct{ low, high point }

type point struct{ x, y, z int32 }

var emptyBox = box{
	low:  point{math.MaxInt32, math.MaxInt32, math.MaxInt32},
	high: point{math.MinInt32, math.MinInt32, math.MinInt32},
}

func (p point) least(q point) point { return point{min(p.x, q.x), min(p.y, q.y), min(p.z, q.z)} }
func (p point) most(q point) point  { return point{max(p.x, q.x), max(p.y, q.y), max(p.z, q.z)} }

func (p point) along(axis int) int32 {
	value := p.x
	if axis == 1 {
		value = p.y
	}
	if axis == 2 {
		value = p.z
	}
	return value
}

func (b *box) grow(other *box) {
	b.low = b.low.least(other.low)
	b.high = b.high.most(other.high)
}

// centre is doubled, which saves a halving.
func (b *box) centre() point {
	return point{b.low.x + b.high.x, b.low.y + b.high.y, b.low.z + b.high.z}
}

// area is half the surface, to which the chance that a ray meets the box is proportional.
func (b *box) area() float32 {
	x, y, z := float32(b.high.x-b.low.x), float32(b.high.y-b.low.y), float32(b.high.z-b.low.z)
	return float32(x*(y+z)) + float32(y*z)
}

func (b *box) longestSide() uint32 {
	return max(uint32(b.high.x-b.low.x), uint32(b.high.y-b.low.y), uint32(b.high.z-b.low.z))
}

func (b *box) longestAxis() int {
	x, y, z := uint32(b.high.x-b.low.x), uint32(b.high.y-b.low.y), uint32(b.high.z-b.low.z)
	switch {
	case x >= y && x >= z:
		return 0
	case y >= z:
		return 1
	}
	return 2
}

// item is one of the things that a tree holds.
type item struct {
	box
	number int32
	// cell is its place on the curve of a hasty tree, and 0 in any other.
	cell uint32
}

// span is some items, with the box round them.
type span struct {
	box
	items []item
}

func spanOf(items []item) span {
	low, high := emptyBox.low, emptyBox.high
	for i := range items {
		low, high = low.least(items[i].low), high.most(items[i].high)
	}
	return span{box{low, high}, items}
}
