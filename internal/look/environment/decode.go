package environment

import (
	"fmt"
	"image"

	"softrender/internal/exact/srgb"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture/decode"
	"softrender/internal/texture/decode/exr"
)

// Decode reads a Radiance or OpenEXR file, or an ordinary sRGB image, of at most maxPixels pixels.
// Whatever its shape, the picture is stretched round the whole sphere. Alpha is ignored.
func Decode(team parallel.Team, data []byte, maxPixels int64) (*Environment, error) {
	switch {
	case isRadiance(data):
		picture, err := decodeRadiance(team, data, maxPixels)
		if err != nil {
			return nil, fmt.Errorf("unreadable Radiance image: %w", err)
		}
		return New(team, picture.size, picture.row)
	case exr.Is(data):
		picture, err := exr.Decode(team, data, maxPixels)
		if err != nil {
			return nil, fmt.Errorf("unreadable OpenEXR image: %w", err)
		}
		return New(team, image.Pt(picture.Width, picture.Height), func(y int, radiance [][3]float32) {
			for x, pixel := range picture.Pixels[y*picture.Width:][:picture.Width] {
				radiance[x] = [3]float32(pixel[:])
			}
		})
	}
	picture, err := decode.Image(data, maxPixels)
	if err != nil {
		return nil, err
	}
	linear := srgb.Table()
	return New(team, picture.Rect.Size(), func(y int, radiance [][3]float32) {
		for x := range radiance {
			pixel := picture.Pix[picture.PixOffset(x, y):]
			radiance[x] = [3]float32{linear[pixel[0]], linear[pixel[1]], linear[pixel[2]]}
		}
	})
}
