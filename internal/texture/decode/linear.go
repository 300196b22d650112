package decode

import (
	"image"

	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
	"softrender/internal/texture/decode/exr"
)

var openEXR = format{"OpenEXR", 1024, exr.Size, func(data []byte) (*image.NRGBA, error) {
	color, _, err := decodeEXR(parallel.Team{}, data)
	return color, err
}}

// Texture decodes what Image does, for use as a colour map or as a data map.
func Texture(team parallel.Team, data []byte, maxPixels int64) (*texture.Image, error) {
	if !exr.Is(data) {
		pixels, err := Image(data, maxPixels)
		if err != nil {
			return nil, err
		}
		return texture.New(pixels), nil
	}
	if _, _, err := admit(data, maxPixels); err != nil {
		return nil, err
	}
	return guarded(&openEXR, func(data []byte) (*texture.Image, error) {
		color, plain, err := decodeEXR(team, data)
		if err != nil {
			return nil, err
		}
		return texture.NewLinear(color, plain), nil
	}, data)
}

// decodeEXR limits linear values to 0..1 and stores them twice: encoded as sRGB, and as plain levels.
func decodeEXR(team parallel.Team, data []byte) (color, plain *image.NRGBA, err error) {
	size, err := exr.Size(data)
	if err != nil {
		return nil, nil, err
	}
	color, plain = newPixels(size), newPixels(size)
	err = exr.Rows(team, data, func(at image.Point, row [][4]float32) {
		colors, levels := rowOf(color, at.Y), rowOf(plain, at.Y)
		for x, p := range row {
			if alpha := p[3]; alpha > 0 && alpha < 1 {
				p = [4]float32{p[0] / alpha, p[1] / alpha, p[2] / alpha, alpha}
			}
			c := bake.Encode(p)
			rgba(c.R, c.G, c.B, c.A).put(colors, at.X+x)
			rgba(bake.Level(p[0]), bake.Level(p[1]), bake.Level(p[2]), c.A).put(levels, at.X+x)
		}
	})
	return color, plain, err
}
