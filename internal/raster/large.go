package raster

import (
	"math"

	"softrender/internal/kernel"
)

// largeTriangle is a triangle that is set up one at a time, in 64 bits: a large one, a clipped
// one or half of a line. Its corners run clockwise on the screen, from the farthest.
type largeTriangle struct {
	x, y [3]int32
	// lean is each edge's inverse slope, dx/dy.
	lean                                   [3]float32
	reversedZ, slopeX, slopeY, least, most float32
	tag                                    int32
	// thin triangles hide too little to be worth drawing first.
	thin bool
}

// Triangle bins any triangle within the guard band.
func (b *Binner) Triangle(v [3]kernel.Vertex, id int, surface Surface) Fate {
	area := doubleArea(&v)
	back := area > 0 != surface.Mirrored
	switch {
	case area == 0:
		return TooSmall
	case surface.Cull > 0 && back, surface.Cull < 0 && !back:
		return Culled
	case area < 0:
		v[1], v[2] = v[2], v[1]
	}
	t := newLargeTriangle(v, id, back)
	w, fate := &b.grid.window, Outside
	top, bottom := t.rows(w)
	var bounds outline
	t.outline(&bounds, w, kernel.TileHeight)
	for y := top &^ (kernel.TileHeight - 1); max(y, top) <= bottom; y += kernel.TileHeight {
		left, right := bounds.columns(y)
		if left > right {
			continue
		}
		if fate == Outside && surface.Layer == Solid && b.addSliver(&t, max(area, -area)) {
			return Drawn
		}
		first, last := int(left/kernel.TileWidth), int(right/kernel.TileWidth)
		for column := first; column <= last; column = column | (stripTiles - 1) + 1 {
			list := b.grid.stripList(column, int(y/kernel.TileHeight), surface.Layer)
			b.lists.add(list, uint32(len(b.large)), uint32(first), uint32(last-first), 0)
		}
		fate = Drawn
	}
	if fate == Drawn {
		b.large = append(b.large, t)
	}
	return fate
}

func doubleArea(v *[3]kernel.Vertex) int64 {
	return int64(v[1].X-v[0].X)*int64(v[2].Y-v[0].Y) - int64(v[2].X-v[0].X)*int64(v[1].Y-v[0].Y)
}

func newLargeTriangle(v [3]kernel.Vertex, id int, back bool) largeTriangle {
	// Measuring from the farthest corner keeps the rounding error small beside every value.
	for v[1].ReversedZ < v[0].ReversedZ || v[2].ReversedZ < v[0].ReversedZ {
		v[0], v[1], v[2] = v[1], v[2], v[0]
	}
	t := largeTriangle{tag: ^int32(id), most: max(v[1].ReversedZ, v[2].ReversedZ)}
	for i, corner := range v {
		t.x[i], t.y[i] = corner.X, corner.Y
		if next := v[(i+1)%3]; next.Y != corner.Y {
			t.lean[i] = float32(next.X-corner.X) / float32(next.Y-corner.Y)
		}
	}
	least, area := float64(v[0].ReversedZ), float64(doubleArea(&v))
	span := max(t.x[0], t.x[1], t.x[2]) - min(t.x[0], t.x[1], t.x[2]) +
		max(t.y[0], t.y[1], t.y[2]) - min(t.y[0], t.y[1], t.y[2])
	t.thin = area < float64(span)*bandRows*kernel.Subpixels
	rise1, rise2 := float64(v[1].ReversedZ)-least, float64(v[2].ReversedZ)-least
	slopeX := (float64(rise1*float64(v[2].Y-v[0].Y)) - float64(rise2*float64(v[1].Y-v[0].Y))) / area
	slopeY := (float64(rise2*float64(v[1].X-v[0].X)) - float64(rise1*float64(v[2].X-v[0].X))) / area
	// kernel.BackBiasSubpixels says why a back face is pushed away.
	bias := 0.0
	if back {
		bias = min(float64((math.Abs(slopeX)+math.Abs(slopeY))*kernel.BackBiasSubpixels), float64(t.most)-least)
		bias += float64(float64(t.most) * kernel.BackBiasShare * min(1, 4*least/float64(t.most)))
	}
	t.reversedZ, t.least = float32(least-bias), float32(max(least-bias, least/2))
	t.slopeX, t.slopeY = float32(slopeX), float32(slopeY)
	return t
}

// rows returns the window's pixel rows that the triangle may cover.
func (t *largeTriangle) rows(w *kernel.Window) (top, bottom int32) {
	return pixelRange(w, min(t.y[0], t.y[1], t.y[2]), max(t.y[0], t.y[1], t.y[2]), w.MinY, w.MaxY)
}

// outline finds the columns that a triangle may cover in a horizontal band of the picture. A triangle has at most
// two edges on its left and two on its right, so each end of the range is the tighter of two linear functions of
// the band's first row. It errs on the wide side; the edge functions decide coverage.
type outline struct {
	// Each line is x + lean·(the band's first row), in pixels. A missing one is the box's side.
	left, right [2]struct{ x, lean float64 }
	first, last int32
}

func (t *largeTriangle) outline(o *outline, w *kernel.Window, bandRows int32) {
	const slack = 4 // subpixels; a lean's relative error is 2^-24, and a side is below 2^23
	o.first, o.last = pixelRange(w, min(t.x[0], t.x[1], t.x[2]), max(t.x[0], t.x[1], t.x[2]), w.MinX, w.MaxX)
	o.left[1].x, o.left[1].lean, o.right[1].x, o.right[1].lean = float64(o.first), 0, float64(o.last), 0
	lefts, rights := 0, 0
	for i := range 3 {
		lean, next := float64(t.lean[i]), t.y[(i+1)%3]
		// An edge is farthest out at the band's top or its bottom, by the way it leans.
		y := w.FirstSample
		if lean < 0 == (next < t.y[i]) {
			y = (bandRows-1)*kernel.Subpixels + w.LastSample
		}
		x := float64(t.x[i]) + float64(float64(y-t.y[i])*lean)
		if next < t.y[i] {
			o.left[lefts&1].x = float64((x + float64(kernel.Subpixels-1-w.LastSample-slack)) / kernel.Subpixels)
			o.left[lefts&1].lean = lean
			lefts++
		} else if next > t.y[i] {
			o.right[rights&1].x = float64((x + float64(slack-w.FirstSample)) / kernel.Subpixels)
			o.right[rights&1].lean = lean
			rights++
		}
	}
}

// columns returns the pixels that the triangle may cover in the band that starts at a row.
func (o *outline) columns(top int32) (left, right int32) {
	y := float64(top)
	low := max(int64(o.left[0].x+float64(o.left[0].lean*y)), int64(o.left[1].x+float64(o.left[1].lean*y)),
		int64(o.first))
	high := min(int64(o.right[0].x+float64(o.right[0].lean*y)), int64(o.right[1].x+float64(o.right[1].lean*y)),
		int64(o.last))
	if low > high {
		return 0, -1
	}
	return int32(low), int32(high)
}

// nearestIn bounds the triangle's reversed Z within the tile whose corner is at x, y in subpixels.
// It rounds as the fill kernel does, so no sample can come out nearer.
func (t *largeTriangle) nearestIn(x, y int32) float32 {
	if t.slopeX > 0 {
		x += kernel.TileWidth * kernel.Subpixels
	}
	if t.slopeY > 0 {
		y += kernel.TileHeight * kernel.Subpixels
	}
	row := t.reversedZ + float32(t.slopeY*float32(y-t.y[0]))
	return min(max(row+float32(t.slopeX*float32(x-t.x[0])), t.least), t.most)
}

// tileEdge is an edge function at a tile's corner, in the terms of kernel.Edge.
type tileEdge struct {
	a, b, coarse, fine int32
}

func newTileEdge(a, b, c int64) tileEdge {
	return tileEdge{int32(a), int32(b), int32(c >> 8), int32(c >> 4 & 15)}
}

// edgeAt returns the slopes of the edge that starts at a corner, and its function at x, y in subpixels.
func (t *largeTriangle) edgeAt(corner int, x, y int32) (a, b, c int64) {
	next := (corner + 1) % 3
	a, b = int64(t.y[corner]-t.y[next]), int64(t.x[next]-t.x[corner])
	c = a*int64(x-t.x[corner]) + b*int64(y-t.y[corner])
	if a < 0 || a == 0 && b < 0 {
		c-- // the top-left rule
	}
	return a, b, c
}

// edgesIn returns the edge functions within the tile whose corner is at x, y in subpixels, whether any of the tile
// may be inside, and whether all is. A linear function has its extremes at the tile's corners, and the signs of its
// two coefficients say which. An edge that does not cross the tile is left at zero, which counts as inside, since
// its values need not fit in 32 bits.
func (t *largeTriangle) edgesIn(x, y int32) (edges [3]tileEdge, touches, covers bool) {
	const width, height = kernel.TileWidth * kernel.Subpixels, kernel.TileHeight * kernel.Subpixels
	covers = true
	for i := range edges {
		a, b, c := t.edgeAt(i, x, y)
		if c+max(a, 0)*width+max(b, 0)*height < 0 {
			return edges, false, false
		}
		if c+min(a, 0)*width+min(b, 0)*height < 0 {
			edges[i], covers = newTileEdge(a, b, c), false
		}
	}
	return edges, true, covers
}
