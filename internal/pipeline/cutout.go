package pipeline

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/raster"
	"softrender/internal/shade"
)

// fragmentScratch is a worker's room for the fragments of cut-out and blended surfaces.
type fragmentScratch struct {
	fragments, sorted []raster.Fragment
	codes, ids        []int32
	colors            [][4]float32
	layers            [MaxLayers]layer
	// starts says where each pixel's fragments begin, once they are sorted.
	starts [kernel.TilePixels + 1]int32
}

var alphaOnly = shade.Uniforms{Mode: shade.AlphaOnly}

// shadeFragments gives each fragment a code that holds its index.
func (w *worker) shadeFragments(uniforms *shade.Uniforms, fragments []raster.Fragment, within [2]float32, use shaded) {
	s := &w.layered
	s.codes, s.ids = s.codes[:0], s.ids[:0]
	for i := range fragments {
		s.codes = append(s.codes, int32(i)<<kernel.CodeShift|int32(fragments[i].Pixel))
		s.ids = append(s.ids, fragments[i].ID())
	}
	w.shade(uniforms, s.codes, s.ids, within, use)
}

// drawCutouts adds to the visibility buffer the samples of cut-out surfaces whose alpha passes.
func (w *worker) drawCutouts() {
	const fragmentsAtOnce = 4 * kernel.TilePixels
	if w.tile.Holds(raster.Cutout) {
		rest := w.tile.Fragments(raster.Cutout, w.layered.fragments[:0], fragmentsAtOnce, w.commitCutouts)
		w.layered.fragments = w.commitCutouts(rest)
	}
}

// commitCutouts tests the fragments' alpha, draws the samples that pass, and returns the list emptied. With several
// samples, alpha is tested once in each quarter of the pixel, for the samples of that quarter, so that cut edges
// are anti-aliased too.
func (w *worker) commitCutouts(fragments []raster.Fragment) []raster.Fragment {
	if len(fragments) == 0 {
		return fragments
	}
	offsets := raster.Offsets(w.view.Samples)
	for _, probe := range raster.Offsets(min(w.view.Samples, 4)) {
		var quarter uint16
		for sample, offset := range offsets {
			if offset[0]/8 == probe[0]/8 && offset[1]/8 == probe[1]/8 {
				quarter |= 1 << sample
			}
		}
		within := [2]float32{float32(float32(probe[0]) / 16), float32(float32(probe[1]) / 16)}
		testAlpha := func(codes []int32, colors *kernel.Colors, material *shade.Material) {
			cutoff := material.AlphaCutoff
			if material.Alpha == mesh.Blend {
				cutoff = w.view.BlendCutoff
			}
			for i, code := range codes {
				if colors[3][i] < cutoff {
					fragments[code>>kernel.CodeShift].Mask &^= quarter
				}
			}
		}
		w.shadeFragments(&alphaOnly, fragments, within, testAlpha)
	}
	for i := range fragments {
		w.tile.Commit(&fragments[i])
	}
	return fragments[:0]
}
