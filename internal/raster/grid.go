// Package raster decides which primitive each sample sees.
//
// Binners sort primitives into the tiles of a Grid, in parallel. Then each Tile is drawn alone,
// in a buffer that stays in cache. Coverage is exact, by the top-left rule with 8 subpixel bits,
// and the depth test is a total order, so nothing depends on who binned or drew what first.
package raster

import (
	"image"

	"softrender/internal/kernel"
)

// Layer says when a triangle is drawn.
type Layer uint8

// The layers.
const (
	Solid   Layer = iota // straight into the visibility buffer
	Cutout               // as fragments, which the caller tests and commits
	Blended              // as fragments, which the caller sorts and blends
	Decal                // a second time, as fragments that take the samples of the triangles they lie on
	layerCount
)

// sampleOffsets are the usual multisample patterns, in sixteenths of a pixel from its top-left corner.
var sampleOffsets = [kernel.MaxSamples + 1][][2]int32{
	1: {{8, 8}},
	4: {{6, 14}, {14, 10}, {2, 6}, {10, 2}},
	8: {{9, 5}, {7, 11}, {13, 9}, {5, 3}, {3, 13}, {1, 7}, {11, 15}, {15, 1}},
	16: {
		{9, 9}, {7, 5}, {5, 10}, {12, 7}, {3, 6}, {10, 13}, {13, 11}, {11, 3},
		{6, 14}, {8, 1}, {4, 2}, {2, 12}, {0, 8}, {15, 4}, {14, 15}, {1, 0},
	},
}

// Offsets returns where a pixel's samples lie, in sixteenths of a pixel, or nil for an unsupported count.
func Offsets(samples int) [][2]int32 {
	if samples < 0 || samples >= len(sampleOffsets) {
		return nil
	}
	return sampleOffsets[samples]
}

// Grid is one picture's tiles and what was binned into them. It keeps its buffers from one picture to the next.
type Grid struct {
	// Vertices are what binned triangles refer to. The caller fills them before binning.
	Vertices []kernel.Vertex

	kernels      *kernel.Set
	pattern      *kernel.Pattern
	size         image.Point
	window       kernel.Window
	across, down int
	pointRadius  int32
	binners      []*Binner
}

// Reset empties the grid for a picture of which only the part within scissor is drawn.
func (g *Grid) Reset(kernels *kernel.Set, size image.Point, scissor image.Rectangle, samples, workers int) {
	g.kernels, g.size, g.pattern = kernels, size, kernel.NewPattern(Offsets(samples), kernels.Lanes)
	g.across, g.down = (size.X+kernel.TileWidth-1)/kernel.TileWidth, (size.Y+kernel.TileHeight-1)/kernel.TileHeight
	g.window = kernel.Window{
		MinX: int32(scissor.Min.X), MinY: int32(scissor.Min.Y),
		MaxX: int32(scissor.Max.X - 1), MaxY: int32(scissor.Max.Y - 1),
		FirstSample: kernel.Subpixels,
	}
	for _, offset := range g.pattern.Offsets {
		g.window.FirstSample = min(g.window.FirstSample, 16*offset[0], 16*offset[1])
		g.window.LastSample = max(g.window.LastSample, 16*offset[0], 16*offset[1])
	}
	for len(g.binners) < workers {
		g.binners = append(g.binners, &Binner{grid: g})
	}
	for _, b := range g.binners {
		b.inUse = false
	}
}

// Binner returns a worker's own binner.
func (g *Grid) Binner(worker int) *Binner {
	b := g.binners[worker]
	if !b.inUse {
		b.reset()
	}
	return b
}

// Tiles is the number of tiles, which are numbered row by row.
func (g *Grid) Tiles() int { return g.across * g.down }

// Bounds returns the pixels of a tile that lie in the picture.
func (g *Grid) Bounds(tile int) image.Rectangle {
	corner := image.Pt(tile%g.across*kernel.TileWidth, tile/g.across*kernel.TileHeight)
	return image.Rect(corner.X, corner.Y, min(corner.X+kernel.TileWidth, g.size.X),
		min(corner.Y+kernel.TileHeight, g.size.Y))
}

// Fates adds up what became of the triangles that were binned.
func (g *Grid) Fates() Fates {
	var sum Fates
	for _, b := range g.binners {
		if b.inUse {
			for fate, count := range b.Fates {
				sum[fate] += count
			}
		}
	}
	return sum
}

// pixelRange returns the pixels, within first..last, that may have a sample between two subpixel positions.
func pixelRange(w *kernel.Window, low, high, first, last int32) (int32, int32) {
	return max((low+kernel.Subpixels-1-w.LastSample)>>kernel.SubpixelBits, first),
		min((high-w.FirstSample)>>kernel.SubpixelBits, last)
}
