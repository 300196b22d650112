package pipeline

import "softrender/internal/raster"

// Stats counts a frame's triangles by fate, and says whether anything shows.
type Stats struct {
	Triangles int `json:"total"`
	// Outside lie wholly beyond one plane of the view volume.
	Outside int `json:"outside"`
	Culled  int `json:"culled"`
	// TooSmall have no area, or no sample within their bounding box.
	TooSmall int `json:"too_small"`
	// Clipped were cut at the near plane, the far plane or the guard band.
	Clipped int `json:"clipped"`
	// Drawn reached the rasterizer whole.
	Drawn int `json:"drawn"`
	// Blank is set when nothing shows at any sample, and HiddenByAlpha when something would but for its alpha.
	Blank         bool `json:"-"`
	HiddenByAlpha bool `json:"-"`
}

func (r *Renderer) stats(world *World) Stats {
	fates := r.grid.Fates()
	stats := Stats{
		Triangles: world.totals[triangles], Outside: fates[raster.Outside], Culled: fates[raster.Culled],
		TooSmall: fates[raster.TooSmall], Clipped: fates[raster.Clipped], Drawn: fates[raster.Drawn], Blank: true,
	}
	for _, w := range r.workers {
		stats.Blank = stats.Blank && (w == nil || !w.sawSomething)
		stats.HiddenByAlpha = stats.HiddenByAlpha || w != nil && w.alphaHidSomething
	}
	stats.HiddenByAlpha = stats.HiddenByAlpha && stats.Blank
	return stats
}
