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
	left              lightLeft
	// starts says where each pixel's fragments begin, once they are sorted.
	starts [kernel.TilePixels + 1]int32
}

var (
	alphaOnly     = shade.Uniforms{Mode: shade.AlphaOnly}
	confinedAlpha = shade.Uniforms{Mode: shade.AlphaOnly, Confined: true}
)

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

// commitCutouts draws the samples of fragments whose alpha passes, and returns the list emptied.
func (w *worker) commitCutouts(fragments []raster.Fragment) []raster.Fragment {
	w.cutOut(fragments)
	for i := range fragments {
		w.tile.Commit(&fragments[i])
	}
	return fragments[:0]
}

// cutOut takes the samples whose alpha fails out of the fragments' masks. With several samples, alpha is tested once
// in each quarter of the pixel, for the samples of that quarter, so that cut edges are anti-aliased too.
func (w *worker) cutOut(fragments []raster.Fragment) {
	if len(fragments) == 0 {
		return
	}
	offsets, uniforms := raster.Offsets(w.view.Samples), &alphaOnly
	if w.view.Shading.Mode.IsPhysical() {
		uniforms = &confinedAlpha
	}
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
			shares := w.shader.Coverage(material)
			for i, code := range codes {
				f := &fragments[code>>kernel.CodeShift]
				if shares != nil && shares[i] >= 0 {
					f.Mask &^= quarter &^ w.samplesFor(shares[i], f)
				} else if colors[3][i] < cutoff {
					f.Mask &^= quarter
					w.alphaHidSomething = true
				}
			}
		}
		w.shadeFragments(uniforms, fragments, within, testAlpha)
	}
}

// samplesFor picks a share of a fragment's samples, for a cut-out whose holes are smaller than a pixel: alpha to
// coverage. The count is rounded up or down by an ordered dither, so that it is right on average even with one
// sample. Each triangle starts at another sample and another place in the dither, so that one net behind another
// adds to it.
func (w *worker) samplesFor(share float32, f *raster.Fragment) uint16 {
	const golden = 0x9e3779b1 // 2^32 over the golden ratio, whose multiples spread most evenly
	samples, pixel, shift := uint32(w.view.Samples), w.position(int32(f.Pixel)), uint32(f.ID())*golden
	// Roberts' R2 sequence, as a fraction of 2^32: its steps are the plastic number's inverse and inverse square.
	dither := uint32(pixel.X)*0xc13fa9a9 + uint32(pixel.Y)*0x91e10da5 + shift
	count := (uint32(saturate(share)*(1<<16))*samples + dither>>16) >> 16
	mask := (uint32(1)<<count - 1) << (shift >> 28 % samples)
	return uint16(mask | mask>>samples)
}
