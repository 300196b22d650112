package imagefile

import (
	"image"
	"image/jpeg"
	"io"
)

// jpegQuality leaves no visible ringing round a model's outline on a plain background.
const jpegQuality = 95

// WriteJPEG writes a picture, laid on white where it is not opaque.
func WriteJPEG(w io.Writer, picture *image.NRGBA) error {
	if err := checkSize(picture.Rect.Size()); err != nil {
		return err
	}
	// Opaque pixels are the same straight or premultiplied, and the encoder is fast on the latter.
	flat := &image.RGBA{Pix: picture.Pix, Stride: picture.Stride, Rect: picture.Rect}
	if !picture.Opaque() {
		flat = onWhite(picture)
	}
	return jpeg.Encode(w, flat, &jpeg.Options{Quality: jpegQuality})
}

// onWhite blends encoded levels, as a browser does when it shows the PNG on a white page.
func onWhite(picture *image.NRGBA) *image.RGBA {
	flat := image.NewRGBA(image.Rectangle{Max: picture.Rect.Size()})
	for y := range flat.Rect.Dy() {
		src, dst := picture.Pix[y*picture.Stride:], flat.Pix[y*flat.Stride:][:flat.Stride]
		for i := 0; i < len(dst); i += 4 {
			for c := i; c < i+3; c++ {
				dst[c] = 0xff - byte((int(0xff-src[c])*int(src[i+3])+0x7f)/0xff)
			}
			dst[i+3] = 0xff
		}
	}
	return flat
}
