package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"

	"softrender/internal/texture/decode"
)

// ReadPNG decodes a PNG file with straight alpha and no loss of precision: to an *image.NRGBA64
// if it has 16 bits a channel, and otherwise to an *image.NRGBA.
// The size is checked against the limits and the file's length before anything is allocated.
func ReadPNG(data []byte) (image.Image, error) {
	if !bytes.HasPrefix(data, []byte(pngSignature)) {
		return nil, notPNG(data)
	}
	size, err := decode.Size(data)
	if err != nil {
		return nil, err
	}
	const depthOffset = 24
	if data[depthOffset] < 16 {
		picture, err := decode.StrictPNG(data, maxSide*maxSide)
		if err != nil {
			return nil, err
		}
		return picture, nil
	}
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("unreadable PNG image: %w", err)
	}
	if wide, ok := decoded.(*image.NRGBA64); ok {
		return wide, nil
	}
	// The other 16-bit kinds are opaque, so drawing them loses nothing.
	wide := image.NewNRGBA64(image.Rectangle{Max: size})
	draw.Draw(wide, wide.Rect, decoded, image.Point{}, draw.Src)
	return wide, nil
}

func notPNG(data []byte) error {
	if _, err := decode.Size(data); errors.Is(err, decode.ErrNotImage) {
		return fmt.Errorf("not a PNG file: %w", err)
	}
	return errors.New("not a PNG file")
}
