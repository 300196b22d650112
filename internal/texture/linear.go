package texture

import "image"

// NewLinear wraps an image from a file that holds linear values, such as OpenEXR. The levels of an ordinary image are
// sRGB in a colour map and plain data in any other, but a linear value must come out the same in both. So it is stored
// both ways.
func NewLinear(asSRGB, asData *image.NRGBA) *Image { return &Image{Pixels: asSRGB, data: New(asData)} }

// AsData returns the image whose Pixels are to be read as plain data, not as sRGB. Sampler calls it by itself.
func (img *Image) AsData() *Image {
	if img == nil || img.data == nil {
		return img
	}
	return img.data
}
