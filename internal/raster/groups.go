package raster

import (
	"math"
	"math/bits"

	"softrender/internal/kernel"
)

// Small triangles are binned in groups. Neighbours in a mesh's list mostly lie in one tile, so an entry stands for up
// to groupSize of them, and their vertex numbers are read only if the tile draws that bin. A dense mesh's bins are
// then a fraction of its size, and writing and reading them costs little.
//
// A group's entry holds the number of its Run in the binner, the index there of its first triangle, and a mask with
// a bit for that triangle and for each of those after it that belongs to the group.
const groupSize = 32

// addSimple bins the triangles that lie in one tile. start is the index in the run of the batch's first triangle.
func (b *Binner) addSimple(run *Run, start int) {
	v, firstList := b.verdicts, b.grid.tileList(0, bin(run.Layer))
	indices, bins := v.Simple[:v.SimpleCount], v.SimpleBin[:v.SimpleCount]
	for i := 0; i < len(indices); {
		first, to := indices[i], bins[i]
		var mask, most uint32
		for ; i < len(indices) && bins[i] == to && indices[i]-first < groupSize; i++ {
			mask |= 1 << ((indices[i] - first) & (groupSize - 1))
			most = max(most, math.Float32bits(v.Most[indices[i]&(kernel.Batch-1)]))
		}
		b.addGroup(firstList+int(to), start+int(first), mask, most)
	}
}

// addGroup adds triangles of the latest run to a list. most is the bits of their greatest reversed Z.
func (b *Binner) addGroup(number, first int, mask, most uint32) {
	to := &b.lists.all[number]
	to.most = max(to.most, most)
	if to.isFull() {
		b.lists.grow(to)
	}
	entry := b.lists.next(to)
	entry[0], entry[1], entry[2] = uint32(len(b.runs)-1), uint32(first), mask
}

// setUpSmall sets up the triangles of one of the tile's bins, and hands them to consume.
func (t *Tile) setUpSmall(which bin) {
	entries, count := (*[kernel.Batch]kernel.Entry)(t.input.Entries[:kernel.Batch]), 0
	// Each block waits for the next, so that its triangles have time to arrive.
	var (
		runs   []Run
		groups []kernel.Entry
	)
	listWaiting := func() {
		for i := range groups {
			group := &groups[i]
			if count+bits.OnesCount32(group[2]) > kernel.Batch {
				t.setUpEntries(count)
				count = 0
			}
			count = runs[group[0]].list(entries, count, group[1], group[2])
		}
	}
	t.eachBlock(t.grid.tileList(t.number, which), func(b *Binner, block []kernel.Entry) {
		b.prefetchTriangles(block)
		listWaiting()
		runs, groups = b.runs, block
	})
	listWaiting()
	if count > 0 {
		t.setUpEntries(count)
	}
}

// prefetchTriangles starts loading the vertex numbers of some groups, if they are from a large mesh.
func (b *Binner) prefetchTriangles(groups []kernel.Entry) {
	if !kernel.OutgrowsCache(b.grid.Vertices) {
		return
	}
	var ends [blockEntries][3]*[3]uint32
	for i := range groups {
		group := &groups[i]
		triangles, last := b.runs[group[0]].Triangles[group[1]:], bits.Len32(group[2])-1
		ends[i] = [3]*[3]uint32{&triangles[0], &triangles[last/2], &triangles[last]}
	}
	kernel.PrefetchPointers(ends[:len(groups)])
}

// list writes a group's triangles from entries[count] on, and returns the new count. It undoes a mirror's change of
// winding, so that in the entries anticlockwise always means front.
func (run *Run) list(entries *[kernel.Batch]kernel.Entry, count int, first, mask uint32) int {
	triangles, firstVertex, firstID := run.Triangles[first:], uint32(run.FirstVertex), uint32(run.FirstID)+first
	for mirrored := run.Mirrored; mask != 0; mask &= mask - 1 {
		i := bits.TrailingZeros32(mask)
		a, b, c := triangles[i][0], triangles[i][1], triangles[i][2]
		if mirrored {
			b, c = c, b
		}
		entry := &entries[count&(kernel.Batch-1)]
		entry[0], entry[1], entry[2], entry[3] = firstVertex+a, firstVertex+b, firstVertex+c, firstID+uint32(i)
		count++
	}
	return count
}

func (t *Tile) setUpEntries(count int) {
	in := &t.input
	in.Entries = in.Entries[:count]
	kernel.Prefetch(in.Vertices, in.Entries)
	t.grid.kernels.Setup(in, t.setups, count)
	t.consume(t, count)
}
