package raster

import (
	"slices"

	"softrender/internal/kernel"
)

// mostCalls is how many calls of Walk cross a tile.
const mostCalls = kernel.TileWidth / kernel.WalkSteps

// walk is one pass along a sliver, within a tile.
type walk struct {
	*sliver
	start, depth int32
}

// walkColumns hold no pointers, so Go aligns them to cache lines.
type walkColumns struct {
	hits    kernel.Hits
	tags    kernel.Ints
	planes  [kernel.Batch]kernel.SliverPlane
	anchors [kernel.Batch]kernel.SliverAnchor
	walks   kernel.Walks
}

// walker draws a tile's slivers. Each batch has its longest walks first, so the ones that have ended are dropped by
// passing the kernel fewer lanes.
type walker struct {
	*walkColumns
	depths kernel.SliverDepths
	// byCalls are the tile's walks, by the last call of Walk that they need.
	byCalls [mostCalls][]walk
	// lanes is how many walks of the batch take part in each call.
	lanes [mostCalls]int
}

func newWalker() *walker {
	w := &walker{walkColumns: new(walkColumns)}
	w.depths.Planes, w.depths.Anchors = w.planes[:], w.anchors[:]
	return w
}

func (t *Tile) drawSlivers() {
	if t.merged(sliverBin).end == 0 {
		return
	}
	if t.walker == nil {
		t.walker = newWalker()
	}
	w := t.walker
	var parts [3 * blockEntries]*int32
	t.eachBlock(t.grid.tileList(t.number, sliverBin), func(b *Binner, block []kernel.Entry) {
		for i := range block {
			entry := &block[i]
			walks := &w.byCalls[entry[3]%mostCalls]
			s := &b.slivers[entry[0]]
			*walks = append(*walks, walk{s, int32(entry[1]), int32(entry[2])})
			parts[3*i], parts[3*i+1], parts[3*i+2] = &s.edges[0].a, &s.edges[2].fine, &s.inward
		}
		kernel.PrefetchPointers(parts[:3*len(block)])
	})
	count := 0
	for lastCall, walks := range slices.Backward(w.byCalls[:]) {
		for i := range walks {
			if walks[i].anchor.Most < t.input.Hidden {
				continue
			}
			w.set(count, &walks[i])
			count++
			w.lanes[lastCall] = count
			if count == kernel.Batch {
				t.drawWalks(count)
				count = 0
			}
		}
		w.byCalls[lastCall] = walks[:0]
	}
	if count > 0 {
		t.drawWalks(count)
	}
}

func (c *walkColumns) set(lane int, from *walk) {
	lane &= kernel.Batch - 1
	w, s := &c.walks, from.sliver
	s.edges[0].store(&w.Edges[0], lane)
	s.edges[1].store(&w.Edges[1], lane)
	s.edges[2].store(&w.Edges[2], lane)
	w.Start[lane], w.Inward[lane], w.Depth[lane] = from.start, s.inward, from.depth
	c.planes[lane] = s.plane
	c.anchors[lane] = s.anchor
	c.tags[lane] = s.anchor.Tag
}

func (e *tileEdge) store(out *kernel.Edge, lane int) {
	out.A[lane], out.B[lane], out.Coarse[lane], out.Fine[lane] = e.a, e.b, e.coarse, e.fine
}

func (t *Tile) drawWalks(count int) {
	w, walks, kernels, window := t.walker, &t.walker.walks, t.grid.kernels, &t.input.Window
	for call := mostCalls - 2; call >= 0; call-- {
		w.lanes[call] = max(w.lanes[call], w.lanes[call+1])
	}
	walks.TileX, walks.TileY = int32(t.Bounds.Min.X), int32(t.Bounds.Min.Y)
	walks.First, walks.Last = window.MinX+window.MinY*kernel.SpotRow, window.MaxX+window.MaxY*kernel.SpotRow
	w.depths.TileX, w.depths.TileY = t.input.TileX, t.input.TileY
	for number, offset := range t.grid.pattern.Offsets {
		walks.Offset, w.depths.Sample = offset, t.grid.pattern.Sample(number)
		kernels.StartWalks(walks, count)
		for call := 0; call < mostCalls && w.lanes[call] > 0; call++ {
			kernels.Walk(walks, w.lanes[call])
			for from := 0; from < int(walks.HitCount); from += kernel.Batch {
				n := min(int(walks.HitCount)-from, kernel.Batch)
				kernels.SliverHits(&w.depths, (*kernel.Ints)(walks.Hits[from:]), &w.hits, n)
				keepNearer(t.cells, w.hits.Code[:n], w.hits.ReversedZ[:], &w.tags)
			}
		}
	}
	clear(w.lanes[:])
}
