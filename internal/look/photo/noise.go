package photo

import (
	"image"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
)

// noiseBlock is the side of the squares of pixels over which noise is measured. One point's own measure is too rough,
// and would favour the points that happened to miss the light.
const noiseBlock = 4

// noiseCell adds up a square's points by their shares: their variances in 8-bit levels, the squares of those, and
// their contacts.
type noiseCell struct{ sum, squares, contact, shares float32 }

type noiseMap [kernel.TileHeight / noiseBlock][kernel.TileWidth / noiseBlock]noiseCell

func (m *noiseMap) at(pixel image.Point) *noiseCell {
	return &m[pixel.Y%kernel.TileHeight/noiseBlock][pixel.X%kernel.TileWidth/noiseBlock]
}

// variance is what the square's noise counts as. Where noise is even, it is the mean, since the square of a normal
// error has a mean square of 3. It is more where a few points have it all, as along a shadow's edge, and at a contact:
// the filter can do little there.
func (c *noiseCell) variance() float32 {
	return max(c.sum/c.shares, c.squares/(3*c.sum)) * (1 + 10*c.contact/c.shares)
}

// reflectances are about what the picture's shading will multiply a point's diffuse and specular light by.
func (s *sum) reflectances(lobe trace.Lobe, exposure float32) (matte, gloss float32) {
	switch lobe {
	case trace.Floor:
		return 1, 0
	case trace.Through:
		return 0.5, exposure
	default:
		color, metal := 0.05+s.matte, s.gloss/s.count
		return color * (1 - metal) * exposure, (0.06 + float32(color*metal)) * exposure
	}
}

func (w *worker) measureNoise(s *shot) *noiseMap {
	m, exposure := new(noiseMap), s.view.Shading.Exposure
	for point := range w.sums {
		total, from, lobe := &w.sums[point], &w.sources[point], w.places[point].lobe()
		diffuse, specular := total.estimates(lobe)
		matte, gloss := total.reflectances(lobe, exposure)
		shown := float32(matte*diffuse.mean.Brightness()) + float32(gloss*specular.mean.Brightness())
		if lobe == trace.Floor {
			// On a plain page, the faintest blotch shows.
			shown, matte = float32(shown/4), 2*matte
		}
		// The filter can do little for a sharp reflection, whose detail it must keep.
		if total.alpha < kernel.SharpBlur*total.count {
			gloss *= 2
		}
		variance := float32(float32(matte*matte)*diffuse.variance) + float32(float32(gloss*gloss)*specular.variance)
		// sRGB is close to 255 times the square root, and what is far above white is cut off.
		variance = vec.Clamp(255*255/4*variance/(0.02+shown+float32(shown*shown*shown)), 0, 100*100)
		cell, weighed := m.at(from.pixel), float32(variance*from.share)
		cell.sum += weighed
		cell.squares += float32(weighed * variance)
		cell.shares += from.share
		if lobe != trace.Through {
			cell.contact += float32(from.share * total.contact / total.count)
		}
	}
	return m
}

// moreBits says how many more paths a point needs, as round takes it.
func (m *noiseMap) moreBits(w *worker, s *shot, point int) int {
	from, e := &w.sources[point], &s.effort
	times := m.at(from.pixel).variance() * min(2*from.share, 1) / (e.target * e.target)
	if !(times > 1.5) {
		return -1
	}
	n := e.pathBits
	for ; n < e.mostBits && times > 2.5; n++ {
		times = float32(times*0.5) + 0.5
	}
	return n
}
