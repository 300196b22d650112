package bvh

import (
	"math"

	"softrender/internal/kernel"
)

const (
	bins = 16
	// A span of at most sortedUpTo items is sorted, and every cut is tried. One of at least allAxesFrom tries all three
	// axes, since the top of the tree is what every ray pays for. Others try their longest.
	sortedUpTo  = 12
	allAxesFrom = 2048
)

// cost is the surface area heuristic of MacDonald and Booth (1990), for nodes that are best when full.
func cost(b *box, count int) float32 {
	return float32(b.area() * float32((count+kernel.Branches-1)/kernel.Branches))
}

// split reorders a span of several items, and cuts it in two where that costs least.
func (s *span) split() (left, right span) {
	if s.items[0].cell != s.items[len(s.items)-1].cell {
		return s.splitOnCurve()
	}
	if len(s.items) <= sortedUpTo {
		return s.splitSorted()
	}
	best := cut{cost: math.MaxFloat32}
	longest := s.longestAxis()
	for turn := 0; turn < 3 && (len(s.items) >= allAxesFrom || best.count == 0); turn++ {
		s.tryBins(&best, (longest+turn)%3)
	}
	if best.count == 0 {
		return s.splitBunched()
	}
	partition(s.items, best.axis, best.limit)
	return span{best.left, s.items[:best.count]}, span{best.right, s.items[best.count:]}
}

// cut sends the items whose centres lie below limit to the left.
type cut struct {
	cost        float32
	axis, count int
	limit       int64
	left, right box
}

// tryBins improves on a cut if it can, as in Wald, "On Fast Construction of SAH-based Bounding Volume Hierarchies".
func (s *span) tryBins(best *cut, axis int) {
	var (
		boxes  [bins]box
		counts [bins]int
	)
	for i := range boxes {
		boxes[i] = emptyBox
	}
	start := 2 * int64(s.low.along(axis))
	scale := (bins<<32 - 1) / (2*int64(s.high.along(axis)) - start + 1)
	for i := range s.items {
		it := &s.items[i]
		bin := (int64(it.centre().along(axis)) - start) * scale >> 32 & (bins - 1)
		boxes[bin].grow(&it.box)
		counts[bin]++
	}
	var above [bins]box
	all := emptyBox
	for bin := bins - 1; bin > 0; bin-- {
		all.grow(&boxes[bin])
		above[bin] = all
	}
	below, count := emptyBox, 0
	for bin := 1; bin < bins; bin++ {
		below.grow(&boxes[bin-1])
		count += counts[bin-1]
		if counts[bin-1] == 0 || count == len(s.items) {
			continue
		}
		if c := cost(&below, count) + cost(&above[bin], len(s.items)-count); c < best.cost {
			*best = cut{c, axis, count, start + (int64(bin)<<32+scale-1)/scale, below, above[bin]}
		}
	}
}

// partition swaps on every step, which costs less than a branch that cannot be predicted.
func partition(items []item, axis int, limit int64) (count int) {
	for i := range items {
		it := items[i]
		items[i], items[count] = items[count], it
		count += int(uint64(int64(it.centre().along(axis))-limit) >> 63)
	}
	return count
}

// splitBunched halves the box of the centres, for a span that a few large items stretch far beyond the rest.
func (s *span) splitBunched() (left, right span) {
	centres := emptyBox
	for i := range s.items {
		c := s.items[i].centre()
		centres.grow(&box{c, c})
	}
	axis := centres.longestAxis()
	count := partition(s.items, axis, (int64(centres.low.along(axis))+int64(centres.high.along(axis))+1)>>1)
	if count == 0 {
		count = len(s.items) / 2 // they all have one centre
	}
	return spanOf(s.items[:count]), spanOf(s.items[count:])
}

func (s *span) splitSorted() (left, right span) {
	axis, items := s.longestAxis(), s.items
	for i := 1; i < len(items); i++ {
		it, j := items[i], i
		for key := it.centre().along(axis); j > 0 && items[j-1].centre().along(axis) > key; j-- {
			items[j] = items[j-1]
		}
		items[j] = it
	}
	var above [sortedUpTo]box
	all := emptyBox
	for i := len(items) - 1; i > 0; i-- {
		all.grow(&items[i].box)
		above[i] = all
	}
	below, least := emptyBox, float32(math.MaxFloat32)
	for i := 1; i < len(items); i++ {
		below.grow(&items[i-1].box)
		if c := cost(&below, i) + cost(&above[i], len(items)-i); c < least {
			least, left = c, span{below, items[:i]}
		}
	}
	return left, span{above[len(left.items)], items[len(left.items):]}
}
