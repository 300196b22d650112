package pipeline

import (
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/shade"
)

// groupKey is what the fragments of one shading batch have in common. Lines and points have the zero key.
type groupKey struct {
	instance int
	material *shade.Material
}

// group is a tile's fragments with one key.
type group struct {
	groupKey
	codes, ids []int32
}

// idRange is consecutive primitive numbers that go to one group.
type idRange struct {
	first, count uint32
	group        int
}

func (r *idRange) holds(id int32) bool { return uint32(id)-r.first < r.count }

// sorter groups fragments by instance and material, keeping their order within each group.
type sorter struct {
	groups  []group
	numbers map[groupKey]int
	// recent caches the ranges that were found last, which saves two binary searches for most fragments. It is
	// indexed by some bits of the primitive number.
	recent [64]idRange
	only   [1]group
	// codes and ids are the result of byTriangle, and ranks its room to work in.
	codes, ids, ranks []int32
}

// locate returns the key of a primitive, and the range round it that shares the key.
func (world *World) locate(id int32) (groupKey, idRange) {
	if total := world.totals[triangles]; int(id) >= total {
		return groupKey{}, idRange{first: uint32(total), count: uint32(world.overlayID() + 1 - total)}
	}
	i := world.find(triangles, int(id))
	first := world.instances[i].first[triangles]
	material, from, to := world.instances[i].triangleRun(int(id) - first)
	return groupKey{i, material}, idRange{first: uint32(first + from), count: uint32(to - from)}
}

// sort returns the groups, which are valid until the next call.
func (s *sorter) sort(v *View, codes, ids []int32) []group {
	if len(ids) == 0 {
		return nil
	}
	world := v.World
	key, span := world.locate(ids[0])
	// Most tiles show one instance and one material, and need no copying. Where one range is all that the view
	// draws, the ids need not even be read.
	if key.material != nil && int(span.count) == world.overlayID() && v.Overlay == nil || span.prefix(ids) == len(ids) {
		s.only[0] = group{key, codes, ids}
		return s.only[:]
	}
	if s.numbers == nil {
		s.numbers = map[groupKey]int{}
	}
	clear(s.numbers)
	clear(s.recent[:])
	s.groups = s.groups[:0]
	for from := 0; from < len(ids); {
		span := &s.recent[ids[from]>>8%int32(len(s.recent))]
		if !span.holds(ids[from]) {
			key, *span = world.locate(ids[from])
			span.group = s.number(key)
		}
		g := &s.groups[span.group]
		if count := span.prefix(ids[from:]); count == 1 {
			g.codes, g.ids = append(g.codes, codes[from]), append(g.ids, ids[from])
			from++
		} else {
			g.codes, g.ids = append(g.codes, codes[from:][:count]...), append(g.ids, ids[from:][:count]...)
			from += count
		}
	}
	return s.groups
}

// byTriangle reorders a group so that each triangle's fragments mostly follow one another, and share one run in
// shading. ListParts lists the parts of mixed pixels sample by sample, which scatters them. This is one pass of a
// radix sort: it is stable, so two triangles that share a bucket stay apart unless they also share rows.
func (s *sorter) byTriangle(g group) group {
	const leastWorthSorting = 64
	if len(g.ids) < leastWorthSorting {
		return g
	}
	for _, list := range []*[]int32{&s.ranks, &s.codes, &s.ids} {
		*list = slices.Grow((*list)[:0], len(g.ids)+len(kernel.Ints{}))[:len(g.ids)]
	}
	var starts [buckets]int32
	rankInBuckets(g.ids, &starts, s.ranks)
	total := int32(0)
	for i, count := range &starts {
		starts[i], total = total, total+count
	}
	s.moveToBuckets(g.codes, g.ids, &starts)
	return group{g.groupKey, s.codes, s.ids}
}

const buckets = 256

// rankInBuckets counts each bucket's ids, and notes how many came before each. Counting again while moving them
// would make every move wait for the address of the one before, and take twice as long.
//
//go:noinline
func rankInBuckets(ids []int32, counts *[buckets]int32, ranks []int32) {
	ranks, _ = ranks[:len(ids)], counts[0]
	for i, id := range ids {
		rank := counts[uint8(id)]
		ranks[i], counts[uint8(id)] = rank, rank+1
	}
}

//go:noinline
func (s *sorter) moveToBuckets(codes, ids []int32, starts *[buckets]int32) {
	codes, ranks, toCodes, toIDs := codes[:len(ids)], s.ranks[:len(ids)], s.codes[:len(ids)], s.ids[:len(ids)]
	_ = starts[0]
	for i, id := range ids {
		at := starts[uint8(id)] + ranks[i]
		toCodes[at], toIDs[at] = codes[i], id
	}
}

// prefix counts the leading ids that the range holds.
func (r idRange) prefix(ids []int32) int {
	for i, id := range ids {
		if !r.holds(id) {
			return i
		}
	}
	return len(ids)
}

// number finds or adds a key's group, reusing the storage of an earlier tile's.
func (s *sorter) number(key groupKey) int {
	number, known := s.numbers[key]
	if known {
		return number
	}
	number = len(s.groups)
	if number == cap(s.groups) {
		s.groups = append(s.groups, group{})
	}
	s.groups = s.groups[:number+1]
	g := &s.groups[number]
	g.groupKey, g.codes, g.ids, s.numbers[key] = key, g.codes[:0], g.ids[:0], number
	return number
}
