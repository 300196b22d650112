package pipeline

import (
	"cmp"
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/raster"
	"softrender/internal/shade"
	"softrender/internal/sys/alloc"
)

// MaxLayers is how many blended fragments a pixel keeps, nearest first. It bounds a tile's memory.
const MaxLayers = 128

// lightLeft is the share of light from behind that still reaches each sample of a pixel.
type lightLeft [kernel.MaxSamples]float32

// blend composites the tile's blended surfaces.
//
// The visibility buffer holds one surface for each sample, so see-through ones stay out of it. Their fragments in
// front of it are listed, shaded, grouped by pixel and laid over each other front to back, which starts each
// pixel's sum. Every pixel that they touch then becomes a mixed one, whose solid surfaces are weighted by the light
// that still gets through. Those are shaded and added later, like the parts of any mixed pixel.
func (w *worker) blend(c *kernel.Coverage) {
	s, order := &w.layered, w.shadeLayers(&w.view.Shading)
	if order == nil {
		return
	}
	s.dropBlendedPixels(c)
	var left lightLeft
	for pixel := range kernel.TilePixels {
		if layers := order[s.starts[pixel]:s.starts[pixel+1]]; len(layers) > 0 {
			w.composite(pixel, layers, &left)
			w.listShowingThrough(c, pixel, &left)
			c.MixedPixel[c.MixedCount] = int32(pixel)
			c.MixedCount++
		}
	}
	slices.Sort(c.MixedPixel[:c.MixedCount])
}

// shadeLayers lists and shades the tile's blended fragments, and returns their indices by pixel, or nil for none.
func (w *worker) shadeLayers(uniforms *shade.Uniforms) (order []int32) {
	if !w.tile.Holds(raster.Blended) {
		return nil
	}
	s := &w.layered
	const limit = 2 * MaxLayers * kernel.TilePixels
	if stacking := w.view.stacking; stacking != nil {
		s.fragments = w.tile.StackedFragments(stacking, raster.Blended, s.fragments[:0], limit, s.sortByPixel)
	} else {
		s.fragments = w.tile.Fragments(raster.Blended, s.fragments[:0], limit, s.sortByPixel)
	}
	if w.view.Shading.Linear {
		s.fragments = w.behindGlass(s.fragments)
	}
	if len(s.fragments) == 0 {
		return nil
	}
	// Shaded in the order they were drawn, a triangle's fragments form long runs.
	if s.countByPixel(s.fragments) > MaxLayers {
		s.fragments = s.sortByPixel(s.fragments)
		s.countByPixel(s.fragments)
	}
	w.alphaHidSomething = true // if nothing is seen after all
	s.colors = alloc.Reuse(s.colors, cap(s.fragments))
	keep := func(codes []int32, colors *kernel.Colors, _ *shade.Material) {
		for i, code := range codes {
			color := &s.colors[code>>kernel.CodeShift]
			for channel := range color {
				color[channel] = saturate(colors[channel][i])
			}
			w.sawSomething = w.sawSomething || color[3] > 0
		}
	}
	w.shadeFragments(uniforms, s.fragments, pixelCentre, keep)
	return s.orderByPixel(s.fragments)
}

// saturate limits x to 0..1; NaN gives 0.
func saturate(x float32) float32 {
	switch {
	case x >= 1:
		return 1
	case x > 0:
		return x
	}
	return 0
}

// countByPixel is the first half of a counting sort. It sets each of starts to where its pixel's fragments will
// end, and returns the most that a pixel has.
func (s *fragmentScratch) countByPixel(fragments []raster.Fragment) (most int32) {
	clear(s.starts[:])
	for i := range fragments {
		s.starts[fragments[i].Pixel]++
	}
	total := int32(0)
	for pixel, count := range s.starts {
		most, total = max(most, count), total+count
		s.starts[pixel] = total
	}
	return most
}

// orderByPixel finishes the counting sort, and returns the fragments' indices.
func (s *fragmentScratch) orderByPixel(fragments []raster.Fragment) []int32 {
	order := slices.Grow(s.ids[:0], len(fragments))[:len(fragments)]
	for i := range fragments {
		start := &s.starts[fragments[i].Pixel]
		*start--
		order[*start] = int32(i)
	}
	s.ids = order
	return order
}

// sortByPixel returns each pixel's nearest MaxLayers fragments.
func (s *fragmentScratch) sortByPixel(fragments []raster.Fragment) []raster.Fragment {
	s.countByPixel(fragments)
	order, kept := s.orderByPixel(fragments), s.sorted[:0]
	centre := raster.Offsets(1)[0]
	for pixel := range kernel.TilePixels {
		layers := order[s.starts[pixel]:s.starts[pixel+1]]
		slices.SortFunc(layers, func(a, b int32) int {
			return cmp.Or(cmp.Compare(fragments[b].Cell(centre), fragments[a].Cell(centre)),
				cmp.Compare(fragments[a].Mask, fragments[b].Mask))
		})
		for _, i := range layers[:min(len(layers), MaxLayers)] {
			kept = append(kept, fragments[i])
		}
	}
	s.sorted = fragments
	return kept
}

// dropBlendedPixels takes the pixels that have fragments out of all lists.
func (s *fragmentScratch) dropBlendedPixels(c *kernel.Coverage) {
	drop := func(codes, ids []int32, count *int32) {
		kept := int32(0)
		for i, code := range codes[:*count] {
			if pixel := code & (kernel.TilePixels - 1); s.starts[pixel] == s.starts[pixel+1] {
				codes[kept], ids[kept] = code, ids[i]
				kept++
			}
		}
		*count = kept
	}
	drop(c.WholePixel[:], c.WholeID[:], &c.WholeCount)
	drop(c.PartCode[:], c.PartID[:], &c.PartCount)
	drop(c.MixedPixel[:], c.MixedPixel[:], &c.MixedCount)
}

// layer is a fragment at one sample.
type layer struct {
	cell  uint64
	index int32
}

// stack appends to room the fragments that cover a sample, nearest first.
func (s *fragmentScratch) stack(room []layer, indices []int32, sample int, offset [2]int32) []layer {
	for _, index := range indices {
		if f := &s.fragments[index]; f.Mask>>sample&1 != 0 {
			next := layer{f.Cell(offset), index}
			at := len(room)
			for room = append(room, next); at > 0 && room[at-1].cell < next.cell; at-- {
				room[at] = room[at-1]
			}
			room[at] = next
		}
	}
	return room
}

// composite lays a pixel's fragments over each other, front to back. Each sample has its own
// order, so the line where two panes cross is anti-aliased like any edge.
func (w *worker) composite(pixel int, indices []int32, left *lightLeft) {
	s, offsets := &w.layered, raster.Offsets(w.view.Samples)
	distinct := offsets
	if s.sameAtEverySample(indices, len(offsets)) {
		distinct = offsets[:1]
	}
	var red, green, blue, alpha float32
	for sample, offset := range distinct {
		through := float32(1)
		layers := s.stack(s.layers[:0], indices, sample, offset)
		if w.view.stacking != nil {
			w.restack(layers)
		}
		for _, l := range layers {
			color := &s.colors[l.index]
			share := float32(through * color[3])
			red, green, blue = red+float32(share*color[0]), green+float32(share*color[1]), blue+float32(share*color[2])
			alpha, through = alpha+share, through-share
		}
		left[sample] = through
	}
	for sample := len(distinct); sample < len(offsets); sample++ {
		left[sample] = left[0]
	}
	sum, scale := &w.sums[pixel], kernel.SumOne/float32(len(distinct))
	sum[0], sum[1], sum[2], sum[3] = int32(red*scale), int32(green*scale), int32(blue*scale), int32(alpha*scale)
}

// sameAtEverySample spots the common cases: one pane, or two that do not cross, over the whole pixel.
func (s *fragmentScratch) sameAtEverySample(indices []int32, samples int) bool {
	first, last, all := &s.fragments[indices[0]], &s.fragments[indices[len(indices)-1]], uint16(1<<samples-1)
	return first.Mask&last.Mask == all && (len(indices) == 1 || len(indices) == 2 && first.Apart(last))
}

// listShowingThrough lists a pixel's solid surfaces, each weighted by the light that its samples have left.
func (w *worker) listShowingThrough(c *kernel.Coverage, pixel int, left *lightLeft) {
	cells := w.tile.Samples(pixel)
	listed := 0
	for first, cell := range cells {
		id := kernel.CellID(cell)
		if id < 0 || listed>>first&1 != 0 {
			continue
		}
		total := float32(0)
		for sample := first; sample < len(cells); sample++ {
			if kernel.CellID(cells[sample]) == id {
				total, listed = total+left[sample], listed|1<<sample
			}
		}
		c.PartCode[c.PartCount] = int32(total*float32(kernel.FullWeight/len(cells)))<<kernel.CodeShift | int32(pixel)
		c.PartID[c.PartCount] = id
		c.PartCount++
	}
}
