package pipeline

import (
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/raster"
	"softrender/internal/shade"
	"softrender/internal/texture"
)

// DrawBehindGlass draws what the nearest glass of a view shows: all else, in linear light that is premultiplied by
// its coverage, with no background. Other glass behind it is blended, without refraction.
func (r *Renderer) DrawBehindGlass(view *View, into *texture.Canvas) error {
	v := *view
	v.Shading.Linear, v.Overlay = true, nil
	if err := into.Resize(v.Size); err != nil {
		return err
	}
	return r.run(&v, func(w *worker, drawn bool) { w.paintLinear(into, drawn) })
}

// paintLinear is paint for a linear picture.
func (w *worker) paintLinear(canvas *texture.Canvas, drawn bool) {
	var texels [kernel.TilePixels][2]uint32
	if drawn {
		w.shadeLinear(&texels)
	}
	canvas.Draw(w.tile.Bounds, texels[:], kernel.TileWidth)
}

func (w *worker) shadeLinear(texels *[kernel.TilePixels][2]uint32) {
	set := func(pixels []int32, colors *kernel.Colors, _ *shade.Material) {
		w.kernels.PackLinear(colors, &w.texels, len(pixels))
		for i, pixel := range pixels {
			texels[pixel&(kernel.TilePixels-1)] = [2]uint32{uint32(w.texels[0][i]), uint32(w.texels[1][i])}
		}
	}
	coverage, uniforms := w.tile.Coverage(false), &w.view.Shading
	w.blend(coverage)
	wholes, parts := coverage.WholeCount, coverage.PartCount
	w.shade(uniforms, coverage.WholePixel[:wholes], coverage.WholeID[:wholes], pixelCentre, set)
	w.shade(uniforms, coverage.PartCode[:parts], coverage.PartID[:parts], pixelCentre, w.addParts)
	w.backdrop = kernel.Backdrop{Sums: w.sums[:]}
	for batch := range slices.Chunk(coverage.MixedPixel[:coverage.MixedCount], kernel.Batch) {
		copy(w.codes[:], batch)
		w.kernels.Resolve(&w.backdrop, &w.codes, &w.noDarkness, &w.color, len(batch))
		set(batch, &w.color, nil)
		for _, pixel := range batch {
			w.sums[pixel&(kernel.TilePixels-1)] = kernel.Sums{}
		}
	}
}

// intoRange returns use, for colours that are first scaled to fit a linear picture.
func (w *worker) intoRange(use shaded) shaded {
	return func(codes []int32, colors *kernel.Colors, material *shade.Material) {
		for i := range 3 {
			w.kernels.Rescale(&overLinearRange, &colors[i], &colors[i], len(codes))
		}
		use(codes, colors, material)
	}
}

var overLinearRange = [2]float32{1.0 / kernel.LinearRange, 0}

// pane is the nearest glass in a pixel.
type pane struct {
	cell     uint64
	material *shade.Material
}

// behindGlass takes out of a tile's blended fragments the nearest glass in each pixel, and all that lies before it.
// The far walls of that glass go too, by their material: the near wall already stands for the whole body.
func (w *worker) behindGlass(fragments []raster.Fragment) []raster.Fragment {
	var (
		key  groupKey
		span idRange
	)
	materialOf := func(f *raster.Fragment) *shade.Material {
		if !span.holds(f.ID()) {
			key, span = w.view.World.locate(f.ID())
		}
		return key.material
	}
	if w.panes == nil {
		w.panes = new([kernel.TilePixels]pane)
	}
	clear(w.panes[:])
	centre := raster.Offsets(1)[0]
	for i := range fragments {
		f := &fragments[i]
		if material := materialOf(f); material != nil && material.Transmits() {
			if cell := f.Cell(centre); cell >= w.panes[f.Pixel].cell {
				w.panes[f.Pixel] = pane{cell, material}
			}
		}
	}
	return slices.DeleteFunc(fragments, func(f raster.Fragment) bool {
		nearest := &w.panes[f.Pixel]
		return nearest.material != nil && (materialOf(&f) == nearest.material || f.Cell(centre) > nearest.cell)
	})
}
