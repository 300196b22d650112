package pipeline

import "softrender/internal/kernel"

// darknessAt returns the background's shadow at some of the tile's pixels.
func (w *worker) darknessAt(pixels []int32) *kernel.Floats {
	shadow := w.view.BackgroundShadow
	if shadow.At == nil {
		return &w.shader.Project(&shadow.Texture, &shadow.Homography, pixels, w.origin(pixelCentre))[3]
	}
	for i, pixel := range pixels {
		w.darkness[i] = shadow.At(w.position(pixel))
	}
	return &w.darkness
}

// addSky fills what is still open of some pixels' sums with the environment, under its shadow.
func (w *worker) addSky(pixels []int32, darkness *kernel.Floats) {
	colors := w.shader.Sky(&w.view.Shading, pixels, w.origin(pixelCentre))
	for i, pixel := range pixels {
		sum, lit := &w.sums[pixel&(kernel.TilePixels-1)], 1-darkness[i]
		open := float32(max(kernel.SumOne-sum[3], 0)) * lit * lit
		for channel := range 3 {
			sum[channel] += int32(saturate(colors[channel][i]) * open)
		}
		sum[3] = kernel.SumOne
	}
}
