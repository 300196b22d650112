package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

var (
	red, green, blue = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}, color.NRGBA{0, 0, 255, 255}
	white, black     = color.NRGBA{255, 255, 255, 255}, color.NRGBA{0, 0, 0, 255}
	// flag is the picture in most of the files below: three pixels wide and two high.
	flag = []color.NRGBA{red, green, blue, white, white, black}
)

// sampleFile is an image file of 3x2 pixels.
type sampleFile struct {
	name string
	data []byte
	want []color.NRGBA
}

func little(values ...any) (data []byte) {
	for _, value := range values {
		if text, ok := value.(string); ok {
			value = []byte(text)
		}
		data, _ = binary.Append(data, binary.LittleEndian, value)
	}
	return data
}

func encoded(encode func(io.Writer, image.Image) error, picture image.Image) []byte {
	var file bytes.Buffer
	if err := encode(&file, picture); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func filled[T interface{ Set(int, int, color.Color) }](picture T, colors []color.NRGBA) T {
	for i, c := range colors {
		picture.Set(i%3, i/3, c)
	}
	return picture
}

func libraryFiles() []sampleFile {
	rect, unseen := image.Rect(0, 0, 3, 2), color.NRGBA{10, 20, 30, 0}
	translucent := []color.NRGBA{red, {1, 2, 3, 4}, unseen, white, white, black}
	greys := []color.NRGBA{white, {128, 128, 128, 255}, black, {1, 1, 1, 255}, white, black}
	wide := image.NewNRGBA64(rect)
	for i, level := range filled(image.NewNRGBA(rect), translucent).Pix {
		wide.Pix[2*i], wide.Pix[2*i+1] = level, level
	}
	paletted := func(r image.Rectangle, colors []color.NRGBA) *image.Paletted {
		p := image.NewPaletted(r, nil)
		for i, c := range colors {
			p.Palette, p.Pix[i] = append(p.Palette, c), byte(i)
		}
		return p
	}
	asTIFF := func(w io.Writer, m image.Image) error {
		return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
	}
	asGIF := func(w io.Writer, m image.Image) error {
		return gif.EncodeAll(w, &gif.GIF{
			Image: []*image.Paletted{m.(*image.Paletted)}, Delay: []int{0}, Config: image.Config{Width: 3, Height: 2},
		})
	}
	return []sampleFile{
		{"PNG RGB", encoded(png.Encode, filled(image.NewRGBA(rect), flag)), flag},
		{"PNG RGBA", encoded(png.Encode, filled(image.NewNRGBA(rect), translucent)), translucent},
		{"PNG RGB 16", encoded(png.Encode, filled(image.NewRGBA64(rect), flag)), flag},
		{"PNG RGBA 16", encoded(png.Encode, wide), translucent},
		{"PNG grey", encoded(png.Encode, filled(image.NewGray(rect), greys)), greys},
		{"PNG grey 16", encoded(png.Encode, filled(image.NewGray16(rect), greys)), greys},
		{"PNG paletted", encoded(png.Encode, paletted(rect, translucent)), translucent},
		{"GIF", encoded(asGIF, paletted(rect, flag)), flag},
		{
			"GIF with a small frame", encoded(asGIF, paletted(image.Rect(1, 1, 3, 2), flag[:2])),
			[]color.NRGBA{4: red, 5: green},
		},
		{"TIFF", encoded(asTIFF, filled(image.NewNRGBA(rect), translucent)), translucent},
		{"BMP by x/image", encoded(bmp.Encode, filled(image.NewRGBA(rect), flag)), flag},
		// Lossless, with five one-symbol codes: green 2, red 1, blue 3, alpha 4 and a distance.
		{"WebP", webpOfOneColor(), slices.Repeat([]color.NRGBA{{1, 2, 3, 4}}, 6)},
	}
}

func webpOfOneColor() []byte {
	var stream [16]byte
	at := 0
	put := func(value, bits int) {
		for i := range bits {
			stream[at/8] |= byte(value >> i & 1 << (at % 8))
			at++
		}
	}
	put(0x2f|2<<8|1<<22, 36) // the signature, and each side less one
	put(1, 7)                // alpha is used; version 0; no transform, cache or meta codes
	for _, symbol := range []int{2, 1, 3, 4, 0} {
		put(0b101|symbol<<3, 11)
	}
	return little("RIFF", uint32(12+len(stream)), "WEBPVP8L", uint32(len(stream)), stream)
}

func bmpFile(height int32, bits uint16, compression uint32, table, pixels string) []byte {
	return little("BM", [2]uint32{}, uint32(54+len(table)), uint32(40), int32(3), height, uint16(1), bits, compression,
		[5]uint32{}, table, pixels)
}

func bmpFiles() []sampleFile {
	// Black, white, red, green and blue.
	const palette = "\x00\x00\x00\x00\xff\xff\xff\x00\x00\x00\xff\x00\x00\xff\x00\x00\xff\x00\x00\x00"
	const top32 = "\x00\x00\xff\x00\x00\xff\x00\x00\xff\x00\x00\x00"
	const bottom32 = "\xff\xff\xff\x00\xff\xff\xff\x00\x00\x00\x00\x00"
	mono := []color.NRGBA{black, white, black, white, white, black}
	return []sampleFile{
		{"BMP 1", bmpFile(2, 1, 0, palette[:8], "\xc0...\x40..."), mono},
		{"BMP 4", bmpFile(2, 4, 0, palette, "\x11\x00..\x23\x40"), flag},
		{"BMP 8", bmpFile(2, 8, 0, palette, "\x01\x01\x00.\x02\x03\x04"), flag},
		{"BMP 555", bmpFile(2, 16, 0, "", "\xff\x7f\xff\x7f\x00\x00..\x00\x7c\xe0\x03\x1f\x00"), flag},
		{"BMP 565", bmpFile(2, 16, 3, string(little([3]uint32{0xf800, 0x7e0, 0x1f})),
			"\xff\xff\xff\xff\x00\x00..\x00\xf8\xe0\x07\x1f\x00"), flag},
		{"BMP 32 without alpha, top down", bmpFile(-2, 32, 0, "", top32+bottom32), flag},
		{"BMP runs of 8", bmpFile(2, 8, 1, palette, "\x02\x01\x00\x00\x00\x03\x02\x03\x04.\x00\x01"), flag},
		{"BMP runs of 4", bmpFile(2, 4, 2, palette, "\x02\x11\x00\x02\x00\x00\x00\x00\x02\x23\x01\x40\x00\x01"), flag},
		{"BMP OS/2", little("BM", [2]uint32{}, uint32(32), uint32(12), [4]uint16{3, 2, 1, 1},
			"\x00\x00\x00\xff\xff\xff\xc0...\x40"), mono},
	}
}

func tgaFile(kind, bits, descriptor byte, palette, pixels string) []byte {
	const id, firstEntry = "name", 10
	return little(byte(len(id)), palette != "", kind, uint16(firstEntry), uint16(len(palette)/3), byte(24),
		[4]uint16{0, 0, 3, 2}, bits, descriptor, id, palette, pixels)
}

func tgaFiles() []sampleFile {
	const r, g, b, w, k = "\x00\x00\xff", "\x00\xff\x00", "\xff\x00\x00", "\xff\xff\xff", "\x00\x00\x00"
	withAlpha := func(alpha string) string { return strings.Join([]string{r, g, b, w, w, k, ""}, alpha) }
	faint := slices.Clone(flag)
	for i := range faint {
		faint[i].A = 9
	}
	return []sampleFile{
		{"TGA 24", tgaFile(2, 24, 0, "", w+w+k+r+g+b), flag},
		{"TGA right to left", tgaFile(2, 24, 0x30, "", b+g+r+k+w+w), flag},
		{"TGA 32", tgaFile(2, 32, 0x28, "", withAlpha("\x09")), faint},
		{"TGA 32 with empty alpha", tgaFile(2, 32, 0x28, "", withAlpha("\x00")), flag},
		{"TGA 16", tgaFile(2, 16, 0x20, "", "\x00\x7c\xe0\x83\x1f\x00\xff\x7f\xff\xff\x00\x00"), flag},
		{"TGA runs across rows", tgaFile(10, 24, 0, "", "\x81"+w+"\x02"+k+r+g+"\x80"+b), flag},
		{"TGA paletted runs", tgaFile(9, 8, 0x20, r+g+b+w+k, "\x02\x0a\x0b\x0c\x81\x0d\x00\x0e"), flag},
		{
			"TGA grey", tgaFile(3, 8, 0, "", "\xff\xff\x00\x00\xff\x00"),
			[]color.NRGBA{black, white, black, white, white, black},
		},
		{"TGA grey and alpha", tgaFile(11, 16, 8, "", "\x85\x07\x08"), slices.Repeat([]color.NRGBA{{7, 7, 7, 8}}, 6)},
	}
}

func sampleFiles() []sampleFile { return slices.Concat(libraryFiles(), bmpFiles(), tgaFiles()) }

func TestFormats(t *testing.T) {
	for _, file := range sampleFiles() {
		t.Run(file.name, func(t *testing.T) {
			got, err := Image(file.data, 6)
			if err != nil {
				t.Fatal(err)
			}
			want := filled(image.NewNRGBA(image.Rect(0, 0, 3, 2)), file.want)
			if got.Rect != want.Rect || !bytes.Equal(got.Pix, want.Pix) {
				t.Errorf("got %v %v, want %v", got.Rect, got.Pix, want.Pix)
			}
			if _, err := Image(file.data, 5); !errors.Is(err, ErrTooLarge) {
				t.Errorf("past the limit, the error is %v", err)
			}
		})
	}
}

func TestCutOffFiles(t *testing.T) {
	for _, file := range sampleFiles() {
		whole, _ := Image(file.data, 6)
		for length := range len(file.data) {
			got, err := Image(file.data[:length:length], 6)
			if errors.Is(err, errPanicked) || (err == nil && !bytes.Equal(got.Pix, whole.Pix)) {
				t.Errorf("%s cut to %d bytes: error %v", file.name, length, err)
			}
		}
	}
}

func asJPEG(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) }

func TestJPEGChromaIsInterpolated(t *testing.T) {
	ramp := image.NewNRGBA(image.Rect(0, 0, 21, 19))
	for y := range 19 {
		for x := range 21 {
			ramp.SetNRGBA(x, y, color.NRGBA{byte(12 * x), 128, byte(13 * y), 255})
		}
	}
	got, err := Image(encoded(asJPEG, ramp), 1000)
	if err != nil {
		t.Fatal(err)
	}
	// Repeated chroma would be off by half a step of the ramp, which is six levels.
	for y := 1; y < 17; y++ {
		for i := y*ramp.Stride + 4; i < (y+1)*ramp.Stride-8; i++ {
			if miss := int(got.Pix[i]) - int(ramp.Pix[i]); miss*miss > 3*3 {
				t.Fatalf("byte %d of row %d is off by %d", i%ramp.Stride, y, miss)
			}
		}
	}
}

func TestVideoRange(t *testing.T) {
	// Black, white, red and blue, from the tables of BT.601.
	got := make([]byte, 16)
	videoRange.tables().convert(got, []byte{16, 235, 81, 41}, []byte{128, 128, 90, 240}, []byte{128, 128, 240, 110})
	if want := []byte{0, 0, 0, 255, 255, 255, 255, 255, 254, 0, 0, 255, 0, 0, 255, 255}; !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	claiming := func(side uint32) string {
		header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("IHDR"), side), side)
		header = append(header, 8, 6, 0, 0, 0)
		return "\x89PNG\r\n\x1a\n\x00\x00\x00\x0d" +
			string(binary.BigEndian.AppendUint32(header, crc32.ChecksumIEEE(header)))
	}
	for data, want := range map[string]string{
		"":                         "empty",
		"\xabKTX 20\xbb\r\n\x1a\n": "KTX2",
		"DDS |\x00\x00\x00":        "DDS",
		"v/1\x01\x02":              "OpenEXR",
		"8BPS\x00\x01":             "PSD",
		"version https://git-lfs.github.com/spec/v1\n": "git lfs pull",
		"\n<!DOCTYPE html><html>":                      "HTML",
		"some words that are no image at all":          "not a PNG, JPEG",
		claiming(16385):                                "side longer than 16384",
		claiming(4096) + string(make([]byte, 60000)):   "cannot hold",
		claiming(16384):                                "33 bytes cannot hold",
		string(bmpFile(2, 24, 4, "", "")):              "compression method 4",
	} {
		if _, err := Image([]byte(data), 1<<40); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", data, err, want)
		}
	}
}

func FuzzImage(f *testing.F) {
	for _, file := range sampleFiles() {
		f.Add(file.data)
	}
	f.Add(encoded(asJPEG, filled(image.NewRGBA(image.Rect(0, 0, 3, 2)), flag)))
	for _, file := range flawedFiles() {
		f.Add(file.flawed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 1 << 14
		pixels, err := Image(data, limit)
		if errors.Is(err, errPanicked) {
			t.Fatal(err)
		}
		if err != nil {
			return
		}
		size := pixels.Rect.Size()
		if pixels.Rect.Min != (image.Point{}) || size.X*size.Y > limit || pixels.Stride != 4*size.X ||
			len(pixels.Pix) != 4*size.X*size.Y {
			t.Fatalf("%v with stride %d and %d bytes", pixels.Rect, pixels.Stride, len(pixels.Pix))
		}
	})
}
