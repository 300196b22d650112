package bvh

import (
	"math/bits"
	"sort"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// A hasty tree sorts its items along Morton's curve, and cuts a span where the curve crosses its widest border
// (Lauterbach et al., "Fast BVH Construction on GPUs", 2009). Items that share a cell are cut by cost, as in any other
// tree. The large ones, such as a floor, all share one apart from the rest, so they stretch neither cells nor boxes.

const (
	// hastyFrom is the least count of items at which haste saves more than the slower rays cost.
	hastyFrom = 1 << 15
	// The curve has 2^cellBits cells along each axis, and largeCell comes after them all.
	cellBits  = 10
	largeCell = 1 << (3 * cellBits)
	// An item is large if its longest side is over 1/largeShare of the whole's.
	largeShare = 16
	// Three digits of digitBits hold a cell.
	digitBits = cellBits + 1
)

// sortAlongCurve gives the items their cells, and returns them in that order.
func sortAlongCurve(team parallel.Team, whole span) ([]item, error) {
	items, large, small := whole.items, whole.longestSide()/largeShare, emptyBox
	for i := range items {
		if items[i].longestSide() <= large {
			small.grow(&items[i].box)
		}
	}
	scale := (1<<(cellBits+32) - 1) / (2*int64(small.longestSide()) + 1)
	spread := func(centre, low int32) uint32 {
		return everyThirdBit(uint32((int64(centre) - 2*int64(low)) * scale >> 32))
	}
	err := team.Ranges(len(items), itemsAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			it := &items[i]
			if it.cell = largeCell; it.longestSide() <= large {
				c := it.centre()
				it.cell = spread(c.x, small.low.x)<<2 | spread(c.y, small.low.y)<<1 | spread(c.z, small.low.z)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	sorted, err := alloc.TryReuse([]item(nil), len(items), "the tree of the triangles")
	for digit := 0; err == nil && digit < 3; digit++ {
		sortByDigit(sorted, items, uint(digit*digitBits))
		items, sorted, err = sorted, items, team.Err()
	}
	return items, err
}

// everyThirdBit moves each of cellBits bits to three times its place.
func everyThirdBit(x uint32) uint32 {
	x = (x | x<<16) & 0x030000ff
	x = (x | x<<8) & 0x0300f00f
	x = (x | x<<4) & 0x030c30c3
	return (x | x<<2) & 0x09249249
}

// sortByDigit is one pass of a radix sort.
func sortByDigit(sorted, items []item, shift uint) {
	const mask = 1<<digitBits - 1
	var next [mask + 1]int
	for i := range items {
		next[items[i].cell>>shift&mask]++
	}
	start := 0
	for digit, count := range &next {
		next[digit], start = start, start+count
	}
	for i := range items {
		at := &next[items[i].cell>>shift&mask]
		sorted[*at] = items[i]
		*at++
	}
}

// splitOnCurve cuts a sorted span at the highest bit in which its cells differ.
func (s *span) splitOnCurve() (left, right span) {
	items := s.items
	bit := uint32(1) << (bits.Len32(items[0].cell^items[len(items)-1].cell) - 1)
	count := sort.Search(len(items), func(i int) bool { return items[i].cell&bit != 0 })
	return spanOf(items[:count]), spanOf(items[count:])
}
