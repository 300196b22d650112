package pipeline

import (
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/shade"
)

// tileAlbedos holds the base colour at each pixel of a tile, as sRGB.
type tileAlbedos [kernel.TilePixels][3]uint8

func codeOf(x, y int) int32 {
	return int32((y&(kernel.TileHeight-1))<<kernel.TileWidthBits | x&(kernel.TileWidth-1))
}

// at takes a pixel of the picture, and gives black where colours were not asked for.
func (a *tileAlbedos) at(x, y int) [3]uint8 {
	if a == nil {
		return [3]uint8{}
	}
	return a[codeOf(x, y)]
}

// findAlbedos shades the one surface that each pixel sees, with nothing behind it showing through.
func (w *worker) findAlbedos(albedos *tileAlbedos) {
	s := &w.layered
	s.codes, s.ids = s.codes[:0], s.ids[:0]
	w.eachCell(func(x, y int, cell uint64) {
		if id := kernel.CellID(cell); id >= 0 {
			s.codes, s.ids = append(s.codes, codeOf(x, y)), append(s.ids, id)
		}
	})
	keep := func(codes []int32, colors *kernel.Colors, _ *shade.Material) {
		for i, code := range codes {
			albedos[code] = srgb.Encode([3]float32{colors[0][i], colors[1][i], colors[2][i]})
		}
	}
	w.shade(&w.view.Shading, s.codes, s.ids, pixelCentre, keep)
}
