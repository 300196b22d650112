package raster

import (
	"math"

	"softrender/internal/kernel"
)

// StrokeMargin is how far inside the guard band, in pixels, the ends of a line must lie.
const StrokeMargin = 256

// Line bins a line of a width in pixels, as a rectangle. Its square ends close the joints of a polyline.
func (b *Binner) Line(from, to kernel.Vertex, width float64, id int) {
	dx, dy := float64(to.X-from.X), float64(to.Y-from.Y)
	length := math.Sqrt(float64(dx*dx) + float64(dy*dy))
	if length == 0 {
		dx, length = 1, 1
	}
	half := width * (kernel.Subpixels / 2) / length
	x, y := int32(math.Round(dx*half)), int32(math.Round(dy*half))
	moved := func(v kernel.Vertex, x, y int32) kernel.Vertex {
		v.X, v.Y = v.X+x, v.Y+y
		return v
	}
	// Anticlockwise, so that it counts as a front face.
	corners := [4]kernel.Vertex{
		moved(from, -x-y, x-y), moved(to, x-y, x+y), moved(to, x+y, y-x), moved(from, y-x, -x-y),
	}
	b.Triangle([3]kernel.Vertex{corners[0], corners[1], corners[2]}, id, Surface{})
	b.Triangle([3]kernel.Vertex{corners[0], corners[2], corners[3]}, id, Surface{})
}

// SetPointSize sets the diameter of all points, in pixels. Call it after Reset and before binning.
func (g *Grid) SetPointSize(size float64) {
	if len(g.pattern.Offsets) == 1 {
		size = max(size, math.Sqrt2) // any smaller and a point could fall between the samples
	}
	g.pointRadius = int32(math.Ceil(size * kernel.Subpixels / 2))
}

// Point bins a disc.
func (b *Binner) Point(v kernel.Vertex, id int) {
	left, top, right, bottom := b.grid.pointBox(&b.grid.window, v.X, v.Y)
	if left > right || top > bottom {
		return
	}
	for row := top / kernel.TileHeight; row <= bottom/kernel.TileHeight; row++ {
		for column := left / kernel.TileWidth; column <= right/kernel.TileWidth; column++ {
			list := b.grid.tileList(int(row)*b.grid.across+int(column), pointBin)
			b.lists.add(list, uint32(v.X), uint32(v.Y), math.Float32bits(v.ReversedZ), uint32(id))
		}
	}
}

func (g *Grid) pointBox(w *kernel.Window, x, y int32) (left, top, right, bottom int32) {
	left, right = pixelRange(w, x-g.pointRadius, x+g.pointRadius, w.MinX, w.MaxX)
	top, bottom = pixelRange(w, y-g.pointRadius, y+g.pointRadius, w.MinY, w.MaxY)
	return left, top, right, bottom
}

// drawPoint draws a disc, from an entry that holds its x, y, reversed Z and primitive number.
func (t *Tile) drawPoint(point *kernel.Entry) {
	centreX, centreY := int32(point[0])-t.input.TileX, int32(point[1])-t.input.TileY
	cell := kernel.NewCell(math.Float32frombits(point[2]), ^int32(point[3]))
	cells, offsets, limit := t.cells, t.grid.pattern.Offsets, int64(t.grid.pointRadius)*int64(t.grid.pointRadius)
	left, top, right, bottom := t.grid.pointBox(&t.input.Window, centreX, centreY)
	for sample, offset := range offsets {
		for y := top; y <= bottom; y++ {
			dy := int64(y*kernel.Subpixels + offset[1]*16 - centreY)
			dx, room := int64(left*kernel.Subpixels+offset[0]*16-centreX), limit-dy*dy
			at := int(y*kernel.TileWidth+left)*len(offsets) + sample
			for range right - left + 1 {
				held := &cells[at&(len(cells)-1)]
				// Outside the disc the difference is negative, and its sign, spread over 64 bits, clears the cell.
				*held = max(*held, cell&^uint64((room-dx*dx)>>63))
				at, dx = at+len(offsets), dx+kernel.Subpixels
			}
		}
	}
}
