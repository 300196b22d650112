// Package exr decodes OpenEXR images to floating-point pixels.
//
// It reads scanline and tiled files with half, float and unsigned channels that are uncompressed or use RLE, ZIPS, ZIP
// or PIZ. The layout is that of "OpenEXR File Layout" at openexr.com. All those methods are lossless and use integers
// alone, so the pixels are the same on every platform.
package exr

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// ErrTooLarge is wrapped by the error for an image past a limit.
var ErrTooLarge = errors.New("image too large")

var (
	errCutOff  = errors.New("the file is cut off")
	errDamaged = errors.New("its compressed data is damaged")
)

// Image holds a file's data window, at its finest level.
type Image struct {
	Width, Height int
	// Pixels holds red, green, blue and alpha in linear light, with the top row first. Colour is premultiplied.
	// Values may be negative, but are finite: NaN is read as 0, and infinity as the largest half, 65504.
	Pixels [][4]float32
}

// Is reports whether data starts like an OpenEXR file.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("\x76\x2f\x31\x01")) }

// Size returns the width and height that Decode would give, from the header alone.
func Size(data []byte) (image.Point, error) {
	h, err := readHeader(data)
	if err != nil {
		return image.Point{}, err
	}
	return h.size, nil
}

// Decode reads an image of at most maxPixels pixels.
func Decode(team parallel.Team, data []byte, maxPixels int64) (*Image, error) {
	size, err := Size(data)
	if err != nil {
		return nil, err
	}
	if int64(size.X)*int64(size.Y) > maxPixels {
		return nil, fmt.Errorf("%w: %dx%d is more than the %d pixels allowed", ErrTooLarge, size.X, size.Y, maxPixels)
	}
	pixels, err := alloc.TryReuse([][4]float32(nil), size.X*size.Y, "an OpenEXR image")
	if err != nil {
		return nil, err
	}
	err = Rows(team, data, func(at image.Point, row [][4]float32) { copy(pixels[at.Y*size.X+at.X:], row) })
	if err != nil {
		return nil, err
	}
	return &Image{Width: size.X, Height: size.Y, Pixels: pixels}, nil
}

// Rows decodes an image without holding it whole. It calls take, from several goroutines, with each stretch of a row
// and the place of its first pixel. The pixels are as in Image, and are valid during the call.
func Rows(team parallel.Team, data []byte, take func(at image.Point, row [][4]float32)) error {
	h, err := readHeader(data)
	if err != nil {
		return err
	}
	readers := make([]blockReader, team.Workers())
	failures := make([]error, h.blocks())
	err = team.Each(len(failures), func(worker, block int) {
		// Blocks are claimed in rising order, so a worker that has failed cannot meet the file's first failure again.
		if r := &readers[worker]; !r.failed {
			failures[block] = r.read(h, data, block, take)
			r.failed = failures[block] != nil
		}
	})
	return cmp.Or(err, cmp.Or(failures...))
}
