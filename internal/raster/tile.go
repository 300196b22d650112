package raster

import (
	"image"
	"unsafe"

	"softrender/internal/kernel"
)

// bandRows is the height of the bands that a large triangle is cut into. Each band's box hugs
// the triangle, so a long sliver does not cost its whole bounding box.
const bandRows = 8

// Tile is one worker's visibility buffer, for one tile at a time.
type Tile struct {
	// Bounds are the tile's pixels in the picture, and Scissor is those of them that are drawn.
	Bounds, Scissor image.Rectangle

	grid     *Grid
	number   int
	cells    *kernel.Cells
	coverage *kernel.Coverage
	mixture  kernel.Mixture

	input   kernel.SetupInput
	setups  *kernel.Setups
	stamps  *kernel.Stamps
	pending int
	// consume takes each full batch of setups. It takes the tile too, since a bound method would be allocated.
	consume func(t *Tile, count int)

	large []*largeTriangle
	// order holds the keys of the large triangles that are yet to be drawn, the nearest last.
	order []uint64
	// unchecked is the area that has been filled since all cells were last read.
	unchecked int
	// walker is made on first use.
	walker *walker

	stacked stacked
}

// NewTile returns a tile with its buffers.
func NewTile() *Tile {
	t := &Tile{
		cells: new(kernel.Cells), coverage: new(kernel.Coverage), setups: new(kernel.Setups),
		stamps: new(kernel.Stamps),
	}
	t.mixture.CellPairs = unsafe.Slice((*[4]uint32)(unsafe.Pointer(t.cells)), len(t.cells)/2)
	t.input.Entries = make([]kernel.Entry, 0, kernel.Batch)
	return t
}

// Select moves to a tile of the grid, and reports whether anything was binned there.
func (t *Tile) Select(g *Grid, number int) bool {
	t.grid, t.number, t.Bounds = g, number, g.Bounds(number)
	w, corner := g.window, t.Bounds.Min
	t.Scissor = t.Bounds.Intersect(image.Rectangle{
		image.Pt(int(w.MinX), int(w.MinY)), image.Pt(int(w.MaxX+1), int(w.MaxY+1)),
	})
	local := t.Scissor.Sub(corner)
	w.MinX, w.MinY, w.MaxX, w.MaxY = int32(local.Min.X), int32(local.Min.Y), int32(local.Max.X-1), int32(local.Max.Y-1)
	t.input = kernel.SetupInput{
		Entries: t.input.Entries, Vertices: g.Vertices, Window: w,
		TileX: int32(corner.X * kernel.Subpixels), TileY: int32(corner.Y * kernel.Subpixels),
		AlignX: -g.pattern.BlockWidth,
	}
	return t.Holds(Solid) || t.merged(pointBin).end != 0 || t.Holds(Cutout) || t.Holds(Blended)
}

// Holds reports whether the tile has triangles of a layer.
func (t *Tile) Holds(layer Layer) bool {
	if t.merged(bin(layer)).end != 0 || layer == Solid && t.merged(clockwiseBin).end|t.merged(sliverBin).end != 0 {
		return true
	}
	t.findLarge(layer)
	return len(t.large) > 0
}

// merged sums up one of the tile's bins over all binners: its end is 0 only if every list is empty, and its
// reversed Z is the greatest of any.
func (t *Tile) merged(which bin) (all list) {
	for _, b := range t.grid.binners {
		if b.inUse {
			own := b.lists.all[t.grid.tileList(t.number, which)]
			all = list{max(all.end, own.end), max(all.most, own.most)}
		}
	}
	return all
}

// Samples returns the cells of a pixel, by its number in the tile.
func (t *Tile) Samples(pixel int) []uint64 {
	samples := len(t.grid.pattern.Offsets)
	return t.cells[pixel*samples:][:samples]
}

// pixels is how many of the tile's pixels lie in rows of the picture.
func (t *Tile) pixels() int { return t.Bounds.Dy() * kernel.TileWidth }

func (t *Tile) cellCount() int { return t.pixels() * len(t.grid.pattern.Offsets) }

// DrawSolid clears the cells and draws the solid layer and the points.
func (t *Tile) DrawSolid() {
	clear(t.cells[:t.cellCount()])
	t.drawFrontToBack()
	t.eachBlock(t.grid.tileList(t.number, pointBin), func(_ *Binner, points []kernel.Entry) {
		for i := range points {
			t.drawPoint(&points[i])
		}
	})
}

// Coverage lists what the tile's pixels show, with the empty pixels among the mixed ones if asked.
// Pixels outside the scissor may show anything.
func (t *Tile) Coverage(listEmpty bool) *kernel.Coverage {
	t.coverage.ListEmpty, t.coverage.PartCount = 0, 0
	if listEmpty {
		t.coverage.ListEmpty = -1
	}
	k, c := t.grid.kernels, t.coverage
	collapse, listParts := k.Collapse16, k.ListParts16
	switch len(t.grid.pattern.Offsets) {
	case 1:
		k.Collapse1(t.cells, c, t.pixels())
		return c
	case 4:
		collapse, listParts = k.Collapse4, k.ListParts4
	case 8:
		collapse, listParts = k.Collapse8, k.ListParts8
	}
	collapse(t.cells, c, t.pixels())
	for from := 0; from < int(c.MixedCount); from += kernel.Batch {
		codes, ids := (*kernel.Parts)(c.PartCode[c.PartCount:]), (*kernel.Parts)(c.PartID[c.PartCount:])
		listParts(&t.mixture, (*kernel.Ints)(c.MixedPixel[from:]), codes, ids, int(c.MixedCount)-from)
		c.PartCount += t.mixture.PartCount
	}
	return c
}

func (t *Tile) fill(count int) { t.grid.kernels.Fill(t.cells, t.setups, t.grid.pattern, count) }

// stampAndFill draws a batch of small triangles: the tiny ones with the Stamp kernel, and the rest with Fill. Stamp
// takes as long for a lane whose triangle is too large for it as for any other, so it is used only where most are
// tiny, and only with vector kernels.
func (t *Tile) stampAndFill(count int) {
	if t.grid.kernels.Lanes > 1 && 2*int(t.setups.TinyCount) > count {
		s := t.stamps
		for number := range t.grid.pattern.Offsets {
			s.Sample = t.grid.pattern.Sample(number)
			t.grid.kernels.Stamp(t.setups, s, count)
			keepNearer(t.cells, s.Code[:s.Count], s.ReversedZ[:], &t.setups.Tag)
		}
		t.setups.Rows = t.setups.LargerRows
	}
	t.fill(count)
}

// keepNearer does the depth test on a list of hits. The reversed Zs are floats' bits.
//
// Inlined, its loop would have to keep its variables on the stack.
//
//go:noinline
func keepNearer(cells *kernel.Cells, codes, reversedZs []int32, tags *kernel.Ints) {
	reversedZs, _, _ = reversedZs[:len(codes)], tags[0], cells[0]
	for i, code := range codes {
		cell, tag := &cells[uint32(code)%uint32(len(cells))], tags[uint32(code)>>kernel.HitLaneShift]
		*cell = max(*cell, uint64(uint32(reversedZs[i]))<<32|uint64(uint32(tag)))
	}
}

func (t *Tile) eachBlock(list int, visit func(*Binner, []kernel.Entry)) {
	for _, b := range t.grid.binners {
		if b.inUse {
			for block := range b.lists.blocks(list) {
				visit(b, block)
			}
		}
	}
}

func (t *Tile) findLarge(layer Layer) {
	t.large = t.large[:0]
	column := t.number % t.grid.across
	t.eachBlock(t.grid.stripList(column, t.number/t.grid.across, layer), func(b *Binner, block []kernel.Entry) {
		for i := range block {
			if uint32(column)-block[i][1] <= block[i][2] {
				t.large = append(t.large, &b.large[block[i][0]])
			}
		}
	})
}

func (t *Tile) flush() {
	if t.pending > 0 {
		t.consume(t, t.pending)
		t.pending = 0
	}
}

// setUpLarge queues a triangle's bands, and returns how many pixels their boxes hold.
func (t *Tile) setUpLarge(triangle *largeTriangle) (area int) {
	edges, touches, covers := triangle.edgesIn(t.input.TileX, t.input.TileY)
	local := &t.input.Window
	if !touches {
		return 0
	}
	if covers {
		return t.queue(triangle, &edges, local.MinX, local.MinY, local.MaxX, local.MaxY)
	}
	x, y := int32(t.Bounds.Min.X), int32(t.Bounds.Min.Y)
	first, last := triangle.rows(&t.grid.window)
	first, last = max(first-y, 0), min(last-y, local.MaxY)
	var bounds outline
	triangle.outline(&bounds, &t.grid.window, bandRows)
	for top := first; top <= last; top += bandRows {
		bottom := min(top+bandRows-1, last)
		left, right := bounds.columns(y + top)
		left, right = max(left-x, 0), min(right-x, local.MaxX)
		if left <= right {
			area += t.queue(triangle, &edges, left, top, right, bottom)
		}
	}
	return area
}

func (t *Tile) queue(triangle *largeTriangle, edges *[3]tileEdge, left, top, right, bottom int32) (area int) {
	if t.pending == kernel.Batch {
		t.flush()
	}
	s, i := t.setups, t.pending&(kernel.Batch-1)
	t.pending++
	left &= t.input.AlignX
	for side := range edges {
		e, out := &edges[side], &s.Edges[side]
		out.A[i], out.B[i], out.Coarse[i], out.Fine[i] = e.a, e.b, e.coarse+e.a*left+e.b*top, e.fine
	}
	s.ReversedZ[i], s.SlopeX[i], s.SlopeY[i] = triangle.reversedZ, triangle.slopeX, triangle.slopeY
	s.FromX[i] = float32(t.input.TileX + left*kernel.Subpixels - triangle.x[0])
	s.FromY[i] = float32(t.input.TileY + top*kernel.Subpixels - triangle.y[0])
	s.Least[i], s.Most[i], s.Tag[i] = triangle.least, triangle.most, triangle.tag
	s.Corner[i], s.Columns[i], s.Rows[i] = top*kernel.TileWidth+left, right-left+1, bottom-top+1
	return int(s.Columns[i] * s.Rows[i])
}
