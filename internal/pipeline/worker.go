package pipeline

import (
	"image"

	"softrender/internal/kernel"
	"softrender/internal/raster"
	"softrender/internal/shade"
)

// scratch is a worker's columns and tile-sized arrays. They hold no pointers, so Go aligns them to cache lines.
type scratch struct {
	color         kernel.Colors
	codes, packed kernel.Ints
	texels        [2]kernel.Ints
	darkness      kernel.Floats
	noDarkness    kernel.Floats
	weighed       [kernel.Batch + kernel.Spare]kernel.Sums
	// sums are all zero between tiles.
	sums   [kernel.TilePixels]kernel.Sums
	pixels [kernel.TilePixels + kernel.Batch + kernel.Spare]int32
}

// worker is the state of one goroutine.
type worker struct {
	*scratch
	kernels *kernel.Set
	view    *View
	number  int

	projection kernel.Projection
	binning    binning

	tile      *raster.Tile
	shader    *shade.Shader
	sorter    sorter
	batch     shade.Batch
	layered   fragmentScratch
	decals    decalScratch
	sightings []Sighting
	// panes is made on first use.
	panes        *[kernel.TilePixels]pane
	backdrop     kernel.Backdrop
	sawSomething bool
	// alphaHidSomething is set once a fragment has been left out for its alpha.
	alphaHidSomething bool
}

func newWorker(kernels *kernel.Set) *worker {
	return &worker{scratch: new(scratch), kernels: kernels, tile: raster.NewTile(), shader: shade.NewShader(kernels)}
}

// pixelCentre is the middle of a pixel, from its top-left corner.
var pixelCentre = [2]float32{0.5, 0.5}

// origin returns a place within the tile's first pixel, measured from the view's Centre.
func (w *worker) origin(within [2]float32) [2]float32 {
	x, y := w.view.Centre()
	corner := w.tile.Bounds.Min
	return [2]float32{float32(corner.X) - float32(x) + within[0], float32(corner.Y) - float32(y) + within[1]}
}

// position returns the pixel of a fragment's code, in the picture.
func (w *worker) position(code int32) image.Point {
	x, y := code&(kernel.TileWidth-1), code>>kernel.TileWidthBits&(kernel.TileHeight-1)
	return w.tile.Bounds.Min.Add(image.Pt(int(x), int(y)))
}

// shaded takes a batch of colours, with the codes of their fragments. The material is nil for lines and points.
type shaded func(codes []int32, colors *kernel.Colors, material *shade.Material)

// shade colours fragments at a place within their pixels, and hands them to use in some order.
func (w *worker) shade(uniforms *shade.Uniforms, codes, ids []int32, within [2]float32, use shaded) {
	if uniforms.Linear {
		use = w.intoRange(use)
	}
	for _, g := range w.sorter.sort(w.view, codes, ids) {
		w.eachBatch(g, within, func(batch *shade.Batch) { w.shadeBatch(uniforms, batch, use) })
	}
}

// eachBatch cuts a group into batches. Those of lines and points have no material and no instance.
func (w *worker) eachBatch(g group, within [2]float32, visit func(*shade.Batch)) {
	batch := &w.batch
	*batch = shade.Batch{Material: g.material, Origin: w.origin(within)}
	if g.material != nil {
		batch.Instance = &w.view.instances[g.instance].Instance
	}
	for from := 0; from < len(g.ids); from += kernel.Batch {
		to := min(from+kernel.Batch, len(g.ids))
		batch.Codes, batch.IDs = g.codes[from:to], g.ids[from:to]
		visit(batch)
	}
}

func (w *worker) shadeBatch(uniforms *shade.Uniforms, batch *shade.Batch, use shaded) {
	if batch.Material == nil {
		use(batch.Codes, w.shadeStrokes(batch.Codes, batch.IDs), nil)
	} else {
		use(batch.Codes, w.shader.Shade(uniforms, *batch), batch.Material)
	}
}
