package raster

import (
	"math"
	"math/bits"

	"softrender/internal/kernel"
)

// A small triangle is binned by itself, as the entry that Setup takes, or in a group. In a dense mesh, neighbours in
// the list of triangles mostly lie in one tile. There an entry stands for up to groupSize of them, and their vertex
// numbers are read only if the tile draws that bin. The bins are then a fraction of the mesh's size.
//
// A group's entry holds the number of its Run in the binner, the index there of its first triangle, a mask with a
// bit for each member from that triangle on, and the bits of their greatest reversed Z. Those have groupMark set,
// which a triangle's primitive number, in the same place, never has.
const (
	groupSize = 32
	groupMark = 1 << 31
)

// suitGroups says that a batch's simple triangles stay in one bin for long enough. A few pairs of them tell.
func suitGroups(v *kernel.Verdicts) bool {
	const pairs, apart = 8, 2
	step, together := int(v.SimpleCount-apart)/pairs, 0
	for i := range min(step, 1) * pairs {
		if v.SimpleBin[i*step] == v.SimpleBin[i*step+apart] {
			together++
		}
	}
	return 2*together > pairs
}

// addGroups bins the triangles that lie in one tile. start is the index in the run of the batch's first triangle.
func (b *Binner) addGroups(run *Run, start int) {
	v, lists := b.verdicts, b.lists.all[b.grid.tileList(0, bin(run.Layer)):]
	if !b.listedRun {
		b.runs, b.listedRun = append(b.runs, *run), true
	}
	indices, bins := v.Simple[:v.SimpleCount], v.SimpleBin[:v.SimpleCount]
	for i := 0; i < len(indices); {
		first, to := indices[i], bins[i]
		var mask, most uint32
		for ; i < len(indices) && bins[i] == to && indices[i]-first < groupSize; i++ {
			mask |= 1 << ((indices[i] - first) & (groupSize - 1))
			most = max(most, math.Float32bits(v.Most[indices[i]&(kernel.Batch-1)]))
		}
		list := &lists[to]
		list.most = max(list.most, most)
		if list.isFull() {
			b.lists.grow(list)
		}
		entry := b.lists.next(list)
		entry[0], entry[1], entry[2], entry[3] = uint32(len(b.runs)-1), uint32(start)+uint32(first), mask, most|groupMark
	}
}

// setUpSmall sets up the triangles of one of the tile's bins, and hands them to consume.
func (t *Tile) setUpSmall(which bin) {
	// Each block waits for the next, so that its groups' triangles have time to arrive.
	var (
		runs    []Run
		waiting []kernel.Entry
	)
	t.input.Entries = t.input.Entries[:0]
	t.eachBlock(t.grid.tileList(t.number, which), func(b *Binner, block []kernel.Entry) {
		t.prefetchGroups(b.runs, block)
		t.take(runs, waiting)
		runs, waiting = b.runs, block
	})
	t.take(runs, waiting)
	t.setUpEntries(len(t.input.Entries))
}

// leastShowing is the least last word of a group that is not hidden.
func (t *Tile) leastShowing() uint32 { return math.Float32bits(t.input.Hidden) | groupMark }

// prefetchGroups starts loading the vertex numbers of a block's groups.
func (t *Tile) prefetchGroups(runs []Run, block []kernel.Entry) {
	if len(runs) == 0 {
		return
	}
	// Four places in each group reach every cache line of most.
	var places [4 * blockEntries]*uint32
	count := 0
	for i := range block {
		if group := &block[i]; group[3] >= t.leastShowing() {
			triangles, last := runs[group[0]].Triangles[group[1]:], uint32(bits.Len32(group[2])-1)
			to := places[count:][:4]
			to[0], to[1] = &triangles[0][0], &triangles[last/3][2]
			to[2], to[3] = &triangles[last-last/3][0], &triangles[last][2]
			count += 4
		}
	}
	kernel.PrefetchPointers(places[:count])
}

// take adds a block's triangles to the input of Setup, which runs whenever there is no more room.
func (t *Tile) take(runs []Run, block []kernel.Entry) {
	entries, count := (*[kernel.Batch]kernel.Entry)(t.input.Entries[:kernel.Batch]), len(t.input.Entries)
	for i := range block {
		if count > kernel.Batch-groupSize {
			t.setUpEntries(count)
			count = 0
		}
		switch entry := &block[i]; {
		case entry[3] < groupMark:
			entries[count] = *entry
			count++
		case entry[3] >= t.leastShowing():
			count = runs[entry[0]].list(entries, count, entry[1], entry[2])
		}
	}
	t.input.Entries = entries[:count]
}

// list writes a group's triangles from entries[count] on, and returns the new count.
func (run *Run) list(entries *[kernel.Batch]kernel.Entry, count int, first, mask uint32) int {
	triangles, firstVertex, firstID := run.Triangles[first:], uint32(run.FirstVertex), uint32(run.FirstID)+first
	for mirrored := run.Mirrored; mask != 0; mask &= mask - 1 {
		i, entry := bits.TrailingZeros32(mask), &entries[count&(kernel.Batch-1)]
		entry[0], entry[1], entry[2] = corners(&triangles[i], firstVertex, mirrored)
		entry[3] = firstID + uint32(i)
		count++
	}
	return count
}

func (t *Tile) setUpEntries(count int) {
	if in := &t.input; count > 0 {
		in.Entries = in.Entries[:count]
		kernel.Prefetch(in.Vertices, in.Entries)
		t.grid.kernels.Setup(in, t.setups, count)
		t.consume(t, count)
	}
}
