package photo

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
)

// noiseBlock is the side of the squares of pixels over which noise is measured. One point's own measure is too rough,
// and would favour the points that happened to miss the light.
const noiseBlock = 4

// noiseMap holds the sum of the variances of each square's points, in 8-bit levels, and of their weights.
type noiseMap [kernel.TileHeight / noiseBlock][kernel.TileWidth / noiseBlock]struct{ variance, weight float32 }

func (w *worker) measureNoise(s *shot) *noiseMap {
	m, exposure := new(noiseMap), s.view.Shading.Exposure
	for point := range w.sums {
		total, from, lobe := &w.sums[point], &w.sources[point], w.places[point].lobe()
		diffuse, specular := total.estimates(lobe)
		// These stand for the surface's colours, which are not known here.
		gloss := 0.06 + float32(0.8*total.gloss/total.count)
		matte, scale := float32(0.7*(0.9-gloss)), exposure
		if lobe == trace.Floor {
			matte, scale = 0.5, 1
		} else if lobe == trace.Through {
			matte = 0.5 / exposure
		}
		shown := float32(scale * (float32(matte*diffuse.mean.Brightness()) + float32(gloss*specular.mean.Brightness())))
		// The filter can do little for a sharp reflection, whose detail it must keep.
		if total.alpha < kernel.SharpBlur*total.count {
			gloss *= 2
		}
		variance := float32(float32(matte*matte)*diffuse.variance) + float32(float32(gloss*gloss)*specular.variance)
		// sRGB is close to 255 times the square root, and what is far above white is cut off.
		variance = vec.Clamp(255*255/4*scale*scale*variance/(0.02+shown+float32(shown*shown*shown)), 0, 100*100)
		cell := &m[from.pixel.Y%kernel.TileHeight/noiseBlock][from.pixel.X%kernel.TileWidth/noiseBlock]
		cell.variance, cell.weight = cell.variance+float32(variance*from.share), cell.weight+from.share
	}
	return m
}

// moreBits says how many more paths a point needs, as round takes it.
func (m *noiseMap) moreBits(w *worker, s *shot, point int) int {
	from, e := &w.sources[point], &s.effort
	cell := &m[from.pixel.Y%kernel.TileHeight/noiseBlock][from.pixel.X%kernel.TileWidth/noiseBlock]
	times := cell.variance * min(2*from.share, 1) / (cell.weight * e.target * e.target)
	if !(times > 1.5) {
		return -1
	}
	n := e.pathBits
	for ; n < e.mostBits && times > 2.5; n++ {
		times = float32(times*0.5) + 0.5
	}
	return n
}
