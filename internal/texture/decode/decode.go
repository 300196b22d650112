// Package decode turns the bytes of an image file into pixels, telling the format from the content.
// The pixels are the same on every platform.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"

	"softrender/internal/sys/alloc"
	"softrender/internal/texture"
	"softrender/internal/texture/decode/exr"
)

var (
	// ErrTooLarge is wrapped by the error for an image past a limit.
	ErrTooLarge = exr.ErrTooLarge
	// ErrNotImage is wrapped by the error for what a failed download or checkout leaves behind.
	ErrNotImage = errors.New("not an image")

	errCutOff   = errors.New("the file is cut off")
	errPanicked = errors.New("damaged data")
)

// Image decodes a PNG, JPEG, GIF, BMP, TIFF, WebP, TGA, OpenEXR or KTX2 file of at most maxPixels pixels.
// The result has straight alpha and its origin at (0, 0). An animation gives its first frame.
func Image(data []byte, maxPixels int64) (*image.NRGBA, error) {
	f, size, err := admit(data, maxPixels)
	if err != nil {
		return nil, err
	}
	pixels, err := guarded(f, f.decode, data)
	if err == nil && pixels.Rect.Size() != size {
		return nil, fmt.Errorf("unreadable %s image: its header and its data disagree about its size", f.name)
	}
	return pixels, err
}

// admit inspects an image that is about to be decoded.
func admit(data []byte, maxPixels int64) (*format, image.Point, error) {
	f, size, err := inspect(data)
	if err == nil && int64(size.X)*int64(size.Y) > maxPixels {
		err = fmt.Errorf("%w: %dx%d is more than the %d pixels allowed", ErrTooLarge, size.X, size.Y, maxPixels)
	}
	return f, size, err
}

// StrictPNG is Image for a PNG file that must have no flaw at all, such as a golden.
func StrictPNG(data []byte, maxPixels int64) (*image.NRGBA, error) {
	if _, _, err := admit(data, maxPixels); err != nil {
		return nil, err
	}
	f := strictPNG(data)
	return guarded(f, f.decode, data)
}

// Size returns the width and height that Image would give, from the header alone.
func Size(data []byte) (image.Point, error) {
	_, size, err := inspect(data)
	return size, err
}

// inspect finds the format and the size, and holds the size against the file's length.
func inspect(data []byte) (*format, image.Point, error) {
	f, err := sniff(data)
	if err != nil {
		return nil, image.Point{}, err
	}
	size, err := guarded(f, f.size, data)
	switch {
	case err != nil:
	case size.X <= 0 || size.Y <= 0:
		err = fmt.Errorf("unreadable %s image: its size is %dx%d", f.name, size.X, size.Y)
	case max(size.X, size.Y) > texture.MaxSide:
		err = fmt.Errorf("%w: %dx%d has a side longer than %d", ErrTooLarge, size.X, size.Y, texture.MaxSide)
	case int64(size.X)*int64(size.Y) > f.densest*int64(len(data)):
		err = fmt.Errorf("unreadable %s image: %d bytes cannot hold the %dx%d pixels it claims", f.name, len(data),
			size.X, size.Y)
	}
	return f, size, err
}

// guarded runs one step of a decoder and names the format in its error.
func guarded[T any](f *format, step func([]byte) (T, error), data []byte) (T, error) {
	result, err := recovered(step, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCutOff
	}
	if err != nil {
		err = fmt.Errorf("unreadable %s image: %w", f.name, err)
	}
	return result, err
}

// recovered makes an error of a library's panic on a damaged file.
func recovered[T any](step func([]byte) (T, error), data []byte) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errPanicked, cause)
		}
	}()
	return step(data)
}

// sizeBy adapts a library's DecodeConfig.
func sizeBy(config func(io.Reader) (image.Config, error), data []byte) (image.Point, error) {
	c, err := config(bytes.NewReader(data))
	return image.Pt(c.Width, c.Height), err
}

// decodeBy adapts a library's Decode.
func decodeBy(decode func(io.Reader) (image.Image, error), data []byte, levels *levelRange) (*image.NRGBA, error) {
	decoded, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return toNRGBA(decoded, levels), nil
}

func newPixels(size image.Point) *image.NRGBA {
	return &image.NRGBA{
		Pix: alloc.Make[byte](4 * size.X * size.Y), Stride: 4 * size.X, Rect: image.Rectangle{Max: size},
	}
}

func rowOf(pixels *image.NRGBA, y int) []byte {
	return pixels.Pix[y*pixels.Stride:][:4*pixels.Rect.Dx()]
}

// ignoreEmptyAlpha makes an image opaque if it is wholly transparent. Many programs write TGA
// and BMP files with a fourth channel that they leave at zero.
func ignoreEmptyAlpha(pixels *image.NRGBA) {
	for i := 3; i < len(pixels.Pix); i += 4 {
		if pixels.Pix[i] != 0 {
			return
		}
	}
	for i := 3; i < len(pixels.Pix); i += 4 {
		pixels.Pix[i] = 0xff
	}
}
