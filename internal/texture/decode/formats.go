package decode

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"softrender/internal/texture"
	"softrender/internal/texture/decode/exr"
	"softrender/internal/texture/decode/ktx2"
	"softrender/internal/texture/decode/laxjpeg"
)

type format struct {
	name string
	// densest is the most pixels that the format's compression can get from one byte.
	densest int64
	size    func(data []byte) (image.Point, error)
	decode  func(data []byte) (*image.NRGBA, error)
}

func libraryFormat(name string, densest int64, config func(io.Reader) (image.Config, error),
	decode func(io.Reader) (image.Image, error), levels *levelRange) *format {
	return &format{
		name, densest,
		func(data []byte) (image.Point, error) { return sizeBy(config, data) },
		func(data []byte) (*image.NRGBA, error) { return decodeBy(decode, data, levels) },
	}
}

func sniff(data []byte) (*format, error) {
	switch {
	case matches(data, "\x89PNG"):
		return strictPNG(data).tolerating(laxPNGSize, decodeLaxPNG), nil
	case matches(data, "\xff\xd8\xff"):
		return libraryFormat("JPEG", 8*64, jpeg.DecodeConfig, jpeg.Decode, &fullRange).
			tolerating(laxjpeg.Size, decodeLaxJPEG), nil
	case matches(data, "GIF8?a"):
		return libraryFormat("GIF", 4096, gif.DecodeConfig, decodeGIF, &fullRange), nil
	case matches(data, "II*\x00"), matches(data, "MM\x00*"):
		if hasSeparatePlanes(data) {
			return nil, errors.New("TIFF images with a plane for each channel are not read; convert it to PNG or JPEG")
		}
		return libraryFormat("TIFF", 1<<14, tiff.DecodeConfig, tiff.Decode, &fullRange), nil
	case matches(data, "RIFF????WEBP"):
		// A lossless WebP of one colour needs no bits at all for its pixels.
		return libraryFormat("WebP", texture.MaxSide*texture.MaxSide, webp.DecodeConfig, webp.Decode, &videoRange).
			tolerating(laxWebPSize, decodeLaxWebP), nil
	case matches(data, "BM?????????????\x00\x00\x00"):
		return &format{"BMP", 1024, bmpSize, decodeBMP}, nil
	case exr.Is(data):
		return &openEXR, nil
	case ktx2.Is(data):
		// One run of BasisLZ can cover a whole image, so the decoder itself makes sure of the data before it allocates.
		return &format{"KTX2", texture.MaxSide * texture.MaxSide, ktx2.Size, ktx2.Decode}, nil
	case isTGA(data):
		return &format{"TGA", 64, tgaSize, decodeTGA}, nil
	}
	return nil, refusal(data)
}

func strictPNG(data []byte) *format {
	return libraryFormat("PNG", densestPNG(data), png.DecodeConfig, png.Decode, &fullRange)
}

// pngChannels has the number of channels of each colour type.
var pngChannels = [8]int64{1, 1, 3, 1, 2, 1, 4, 1}

// densestPNG allows for the size of a pixel, since deflate gives at most 1032 bytes for each one.
func densestPNG(data []byte) int64 {
	const depthOffset, colorTypeOffset, mostBits = 24, 25, 1032 * 8
	if len(data) <= colorTypeOffset {
		return mostBits
	}
	channels := pngChannels[data[colorTypeOffset]%8]
	return mostBits / (channels * int64(max(data[depthOffset], 1)))
}

// matches reports whether data starts with magic, in which '?' stands for any byte.
func matches(data []byte, magic string) bool {
	if len(data) < len(magic) {
		return false
	}
	for i := range len(magic) {
		if magic[i] != '?' && magic[i] != data[i] {
			return false
		}
	}
	return true
}

var unreadFormats = [...]struct{ magic, name string }{
	{"\xabKTX 11", "KTX 1"},
	{"sB\x13\x00", "Basis Universal"},
	{"DDS ", "DDS"},
	{"\x13\xab\xa1\x5c", "ASTC"},
	{"PVR\x03", "PVR"},
	{"#?RADIANCE", "Radiance HDR"},
	{"#?RGBE", "Radiance HDR"},
	{"8BPS", "Photoshop (PSD)"},
	{"gimp xcf", "GIMP (XCF)"},
	{"????ftypavi", "AVIF"},
	{"????ftyphei", "HEIC"},
	{"????ftypmif1", "HEIF"},
	{"\xff\x0a", "JPEG XL"},
	{"????JXL ", "JPEG XL"},
	{"????jP  ", "JPEG 2000"},
	{"\xff\x4f\xff\x51", "JPEG 2000"},
	{"II+\x00", "BigTIFF"},
	{"MM\x00+", "BigTIFF"},
	{"qoif", "QOI"},
	{"\x01\xda", "SGI"},
	{"P3\n", "PPM"},
	{"P5\n", "PGM"},
	{"P6\n", "PPM"},
	{"%PDF", "PDF"},
	{"<svg", "SVG"},
}

// refusal says what a file is, given that it is in no format we read.
func refusal(data []byte) error {
	for _, f := range unreadFormats {
		if matches(data, f.magic) {
			return fmt.Errorf("%s images are not read; convert it to PNG or JPEG", f.name)
		}
	}
	start := bytes.ToLower(bytes.TrimSpace(data[:min(len(data), 256)]))
	switch {
	case len(data) == 0:
		return fmt.Errorf("it is empty, %w", ErrNotImage)
	case matches(start, "version https://git-lfs"):
		return fmt.Errorf("it is a Git LFS pointer, %w; run 'git lfs pull'", ErrNotImage)
	case matches(start, "<!doctype html"), matches(start, "<html"):
		return fmt.Errorf("it is an HTML page, %w", ErrNotImage)
	}
	return errors.New("it is not a PNG, JPEG, GIF, BMP, TIFF, WebP, TGA, OpenEXR or KTX2 image")
}

// decodeGIF places the first frame on the logical screen, of which it may cover only a part.
func decodeGIF(r io.Reader) (image.Image, error) {
	var header bytes.Buffer
	screen, err := gif.DecodeConfig(io.TeeReader(r, &header))
	if err != nil {
		return nil, err
	}
	frame, err := gif.Decode(io.MultiReader(&header, r))
	size := image.Pt(screen.Width, screen.Height)
	if err != nil || frame.Bounds().Size() == size {
		return frame, err
	}
	pixels := newPixels(size)
	draw.Draw(pixels, frame.Bounds(), toNRGBA(frame, &fullRange), image.Point{}, draw.Src)
	return pixels, nil
}
