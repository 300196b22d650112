package raster

import "softrender/internal/kernel"

// sliver is a large solid triangle that is drawn by walking along it. See kernel.Walks.
type sliver struct {
	edges  [3]tileEdge
	plane  kernel.SliverPlane
	anchor kernel.SliverAnchor
	inward int32
}

// tileBits are the logarithms of a tile's sides, and spotSteps are a pixel as a spot, along x and along y.
var (
	tileBits  = [2]int32{kernel.TileWidthBits, kernel.TileHeightBits}
	spotSteps = [2]int32{1, kernel.SpotRow}
)

// sliverWidth bounds a sliver's width across its axis, in subpixels.
const sliverWidth = 4 * kernel.Subpixels

// walksAreFaster compares what walking and filling would take for each pixel of a thin triangle's length. Its slope
// is in 256ths, and its width in subpixels. Walks cost for each sample, whatever their direction. Fill costs for each
// band and for the band's box, which is nearly empty round a slanted triangle and tight round a level one.
func (g *Grid) walksAreFaster(axis int, slope, width int32) bool {
	// These were measured with AVX-512, in tenths of a nanosecond. A hit is a covered sample.
	const perWalk, perStep, perHit, perBand, perFilledSample = 20, 5, 32, 900, 2
	const one = kernel.Subpixels
	samples := int32(len(g.pattern.Offsets))
	walking := (width/one+1)*one*(perWalk+samples*perStep) + samples*width/2*perHit
	bands, box := int32(one/bandRows), bandRows*slope+width+(1+g.pattern.BlockWidth)*one
	if axis == 0 {
		// Entering a tile costs as much as two more bands.
		bands = slope/bandRows + 3*one/kernel.TileWidth
		box = min(kernel.TileWidth*slope, bandRows*one) + width + 3*one
	}
	return walking < bands*perBand+box*samples*perFilledSample
}

// course is the strip that a sliver lies in. Its positions are in subpixels: u along the axis, and v across it.
type course struct {
	axis int
	// The long edge runs from u0, v0 to u1, v1, and u0 is the lesser.
	u0, v0, u1, v1 int32
	// The sliver's v is from low to high more than the long edge's.
	low, high int32
	// lean is the long edge's du/dv, if it has one.
	lean float64
}

// addSliver bins a triangle as a sliver, if that is the faster way, and reports whether it was.
func (b *Binner) addSliver(t *largeTriangle, area int64) bool {
	axis, u, v := 0, &t.x, &t.y
	if spread(&t.y) > spread(&t.x) {
		axis, u, v = 1, v, u
	}
	length := spread(u)
	if area >= int64(length)*sliverWidth {
		return false
	}
	from, to := 0, 1
	for max(u[to]-u[from], u[from]-u[to]) != length {
		from, to = to, (to+1)%3
	}
	width := int32(area / int64(length))
	if !b.grid.walksAreFaster(axis, int32(int64(spread(v))*kernel.Subpixels/int64(length)), width) {
		return false
	}
	c := course{axis: axis, u0: u[from], v0: v[from], u1: u[to], v1: v[to], high: width + 1}
	s := sliver{
		plane:  kernel.SliverPlane{ReversedZ: t.reversedZ, SlopeX: t.slopeX, SlopeY: t.slopeY, Least: t.least},
		anchor: kernel.SliverAnchor{X: t.x[0], Y: t.y[0], Tag: t.tag, Most: t.most},
		inward: spotSteps[1-axis],
	}
	// The corners run clockwise, so the inside is below an edge that goes right, and left of one that goes down.
	if c.u0 < c.u1 == (axis == 1) {
		s.inward, c.low, c.high = -s.inward, -c.high, 0
	}
	if c.u0 > c.u1 {
		c.u0, c.v0, c.u1, c.v1 = c.u1, c.v1, c.u0, c.v0
	}
	if c.v0 != c.v1 {
		c.lean = float64(c.u1-c.u0) / float64(c.v1-c.v0)
	}
	for i := range s.edges {
		s.edges[i] = newTileEdge(t.edgeAt((from+i)%3, 0, 0))
	}
	b.addWalks(&c, uint32(len(b.slivers)), uint32(width/kernel.Subpixels+1))
	b.slivers = append(b.slivers, s)
	return true
}

func spread(c *[3]int32) int32 { return max(c[0], c[1], c[2]) - min(c[0], c[1], c[2]) }

// addWalks lists a sliver's walks in each tile that it may cover. An entry holds the sliver's number, the walk's
// start and depth as in kernel.Walks, and how many calls of Walk it needs, less one.
func (b *Binner) addWalks(c *course, number, walks uint32) {
	const slack = 2 // subpixels
	g, w := b.grid, &b.grid.window
	least, most := [2]int32{w.MinX, w.MinY}, [2]int32{w.MaxX, w.MaxY}
	strides := [2]int{1, g.across}
	along, across := c.axis&1, (1-c.axis)&1
	alongBits, acrossBits := tileBits[along]&31, tileBits[across]&31
	side, stride, spotStep := int32(1)<<alongBits-1, strides[along], spotSteps[along]
	top, bottom := pixelRange(w, min(c.v0, c.v1)+c.low, max(c.v0, c.v1)+c.high, least[across], most[across])
	for top <= bottom {
		end := min(top|(1<<acrossBits-1), bottom)
		low, high := c.u0, c.u1
		if c.v0 != c.v1 {
			// Where the sliver enters and leaves this line of tiles, erring on the wide side.
			from, to := c.uAt(top*kernel.Subpixels+w.FirstSample-c.high), c.uAt(end*kernel.Subpixels+w.LastSample-c.low)
			low, high = min(from, to)-slack, max(from, to)+slack
		}
		first, last := pixelRange(w, low, high, least[along], most[along])
		list := g.tileList(int(top>>acrossBits)*strides[across]+int(first>>alongBits)*stride, sliverBin)
		for ; first <= last; first, list = first|side+1, list+stride {
			start, calls := uint32(first&side*spotStep), uint32(min(first|side, last)-first)/kernel.WalkSteps
			for depth := range walks {
				b.lists.add(list, number, start, depth, calls)
			}
		}
		top = end + 1
	}
}

// uAt returns where the long edge has a given v, or its nearer end. The error is under two subpixels.
func (c *course) uAt(v int32) int32 {
	return c.u0 + int32(min(max(int64(float64(v-c.v0)*c.lean), 0), int64(c.u1-c.u0)))
}
