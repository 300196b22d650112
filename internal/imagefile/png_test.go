package imagefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"softrender/internal/sys/parallel"
)

func poolOf(workers int) parallel.Team { return parallel.NewTeam(context.Background(), workers) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func painted(width, height int, at func(x, y int) color.NRGBA) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			picture.SetNRGBA(x, y, at(x, y))
		}
	}
	return picture
}

// litBall resembles a render: a shaded, rippled ball on a plain background.
func litBall(width, height int, background color.NRGBA) *image.NRGBA {
	return painted(width, height, func(x, y int) color.NRGBA {
		u, v := float64(2*x-width)/float64(height), float64(2*y-height)/float64(height)
		depth := 0.85 - u*u - v*v
		if depth < 0 {
			return background
		}
		light := 0.3 + 0.6*math.Sqrt(depth) + 0.1*math.Sin(40*u*v)
		return color.NRGBA{uint8(180 * light), uint8(186 * light), uint8(196 * light), 255}
	})
}

// patchwork is random rectangles of noise, plain colour, ramps and stripes, which between them
// take the encoder down all its paths.
func patchwork(random *rand.Rand, width, height int, opaque bool) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for range random.IntN(12) {
		box := image.Rect(random.IntN(width+1), random.IntN(height+1), random.IntN(width+1), random.IntN(height+1))
		if random.IntN(4) == 0 {
			box = picture.Rect
		}
		kind, base, period := random.IntN(5), random.Uint32(), 1+random.IntN(9)
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				word := [...]uint32{base, random.Uint32(), base + uint32(x*period+y)*0x010101, base * uint32(x%period+y%3), base ^ random.Uint32()&0x010301}[kind]
				picture.SetNRGBA(x, y, color.NRGBA{byte(word), byte(word >> 8), byte(word >> 16), byte(word >> 24)})
			}
		}
	}
	for i := 3; opaque && i < len(picture.Pix); i += 4 {
		picture.Pix[i] = 0xff
	}
	return picture
}

func expectPixels(t *testing.T, got image.Image, want image.Image) {
	t.Helper()
	size, corner := want.Bounds().Size(), want.Bounds().Min
	if got.Bounds().Size() != size {
		t.Fatalf("size %v, want %v", got.Bounds().Size(), size)
	}
	for y := range size.Y {
		for x := range size.X {
			if g, w := want.ColorModel().Convert(got.At(x, y)), want.At(corner.X+x, corner.Y+y); g != w {
				t.Fatalf("pixel (%d, %d) of %v is %v, want %v", x, y, size, g, w)
			}
		}
	}
}

// roundTrip has the standard library decode the file, which also checks both kinds of checksum.
func roundTrip(t *testing.T, picture image.Image, write func(io.Writer) error) []byte {
	t.Helper()
	var file bytes.Buffer
	must(t, write(&file))
	decoded, err := png.Decode(bytes.NewReader(file.Bytes()))
	must(t, err)
	expectPixels(t, decoded, picture)
	return file.Bytes()
}

func checkAllLayouts(t *testing.T, random *rand.Rand, width, height int) {
	t.Helper()
	picture := patchwork(random, width, height, random.IntN(2) == 0)
	roundTrip(t, picture, func(w io.Writer) error { return WritePNG(w, picture, poolOf(2)) })
	grey := &image.Gray{Pix: picture.Pix, Stride: picture.Stride, Rect: picture.Rect}
	roundTrip(t, grey, func(w io.Writer) error { return WriteGrayPNG(w, grey, poolOf(2)) })
	wide := &image.Gray16{Pix: picture.Pix, Stride: picture.Stride, Rect: picture.Rect}
	roundTrip(t, wide, func(w io.Writer) error { return WriteGray16PNG(w, wide, poolOf(2)) })
}

func TestPNGRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []image.Point{{1, 1}, {1, maxSide}, {maxSide, 9}, {8191, 3}, {8192, 3}, {600, 300}} {
		checkAllLayouts(t, random, size.X, size.Y)
	}
	for range 200 {
		checkAllLayouts(t, random, 1+random.IntN(140), 1+random.IntN(12))
	}
}

func FuzzPNGRoundTrip(f *testing.F) {
	f.Add(uint64(1), uint16(70), uint8(5))
	f.Fuzz(func(t *testing.T, seed uint64, width uint16, height uint8) {
		checkAllLayouts(t, rand.New(rand.NewPCG(seed, 0)), 1+int(width%1024), 1+int(height))
	})
}

func TestPNGOfSubImage(t *testing.T) {
	part := litBall(90, 60, color.NRGBA{}).SubImage(image.Rect(11, 7, 70, 60)).(*image.NRGBA)
	roundTrip(t, part, func(w io.Writer) error { return WritePNG(w, part, poolOf(1)) })
}

func TestPNGIsTheSameForAnyWorkers(t *testing.T) {
	// Tall enough that one worker needs several rounds of strips.
	picture := image.NewNRGBA(image.Rect(0, 0, 2048, 1200))
	patch := patchwork(rand.New(rand.NewPCG(5, 6)), 2048, 20, false)
	for at := 0; at < len(picture.Pix); at += 5 * len(patch.Pix) {
		copy(picture.Pix[at:], patch.Pix)
	}
	var first []byte
	for _, workers := range []int{1, 2, 7} {
		var file bytes.Buffer
		must(t, WritePNG(&file, picture, poolOf(workers)))
		if first == nil {
			first = file.Bytes()
		} else if !bytes.Equal(file.Bytes(), first) {
			t.Errorf("%d workers write other bytes than one", workers)
		}
	}
	if decoded, err := ReadPNG(first); err != nil || !bytes.Equal(decoded.(*image.NRGBA).Pix, picture.Pix) {
		t.Errorf("the picture did not come back: error %v", err)
	}
}

func TestAlphaIsWrittenOnlyWhereNeeded(t *testing.T) {
	const colorTypeOffset = 25
	picture := litBall(37, 5, color.NRGBA{A: 0xff})
	write := func(w io.Writer) error { return WritePNG(w, picture, poolOf(2)) }
	if file := roundTrip(t, picture, write); file[colorTypeOffset] != rgb8.colorType {
		t.Error("an opaque picture has an alpha channel")
	}
	for i := 3; i < len(picture.Pix); i += 4 {
		picture.Pix[i]--
		roundTrip(t, picture, write)
		picture.Pix[i]++
	}
}

func TestPNGIsCompact(t *testing.T) {
	for _, background := range []color.NRGBA{{}, {255, 255, 255, 255}} {
		picture := litBall(640, 360, background)
		var ours, standard bytes.Buffer
		must(t, WritePNG(&ours, picture, poolOf(2)))
		must(t, png.Encode(&standard, picture))
		if ours.Len()*100 > standard.Len()*135 {
			t.Errorf("on %v: %d bytes, against the standard library's %d", background, ours.Len(), standard.Len())
		}
	}
}

func TestTextChunk(t *testing.T) {
	picture := image.NewGray16(image.Rect(0, 0, 2, 2))
	file := roundTrip(t, picture, func(w io.Writer) error { return WriteGray16PNG(w, picture, poolOf(1), Text{"scale", "0.25"}) })
	if !bytes.Contains(file, []byte("\x00\x00\x00\x0atEXtscale\x000.25")) {
		t.Errorf("no text chunk in %q", file)
	}
}

// fullDisk takes so many bytes.
type fullDisk int

var errFull = errors.New("full")

func (d *fullDisk) Write(data []byte) (int, error) {
	if *d -= fullDisk(len(data)); *d < 0 {
		return 0, errFull
	}
	return len(data), nil
}

func TestPNGErrors(t *testing.T) {
	picture := litBall(20, 20, color.NRGBA{})
	file := roundTrip(t, picture, func(w io.Writer) error { return WritePNG(w, picture, poolOf(1)) })
	for room := range fullDisk(len(file)) {
		if err := WritePNG(&room, picture, poolOf(1)); !errors.Is(err, errFull) {
			t.Fatalf("a full disk gave error %v", err)
		}
	}
	if WritePNG(io.Discard, image.NewNRGBA(image.Rect(0, 0, 0, 4)), poolOf(1)) == nil {
		t.Error("an empty picture was written")
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if err := WritePNG(io.Discard, picture, parallel.NewTeam(ctx, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped team gave error %v", err)
	}
}

func TestReadPNGKeepsSixteenBits(t *testing.T) {
	grey, colored := image.NewGray16(image.Rect(0, 0, 2, 1)), image.NewNRGBA64(image.Rect(0, 0, 2, 1))
	grey.SetGray16(1, 0, color.Gray16{0x1235})
	colored.SetNRGBA64(1, 0, color.NRGBA64{1, 2, 0xfffe, 3})
	for picture, want := range map[image.Image]color.NRGBA64{grey: {0x1235, 0x1235, 0x1235, 0xffff}, colored: {1, 2, 0xfffe, 3}} {
		var file bytes.Buffer
		must(t, png.Encode(&file, picture))
		got, err := ReadPNG(file.Bytes())
		must(t, err)
		if got.At(1, 0) != want {
			t.Errorf("got %v, want %v", got.At(1, 0), want)
		}
	}
}

func TestReadPNGRefusals(t *testing.T) {
	var claim bytes.Buffer
	(&chunkWriter{w: &claim}).header(image.Pt(maxSide, maxSide), grey16)
	for data, want := range map[string]string{
		"":                                   "empty",
		"GIF89a":                             "not a PNG",
		"version https://git-lfs.github.com": "Git LFS",
		pngSignature:                         "cut off",
		claim.String():                       "cannot hold",
	} {
		if got, err := ReadPNG([]byte(data)); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", data, err, want)
		}
	}
}

func BenchmarkWritePNG(b *testing.B) {
	for _, size := range []image.Point{{256, 256}, {1920, 1080}} {
		for name, background := range map[string]color.NRGBA{"transparent": {}, "white": {255, 255, 255, 255}} {
			picture := litBall(size.X, size.Y, background)
			b.Run(fmt.Sprintf("%dx%d/%s", size.X, size.Y, name), func(b *testing.B) {
				var file bytes.Buffer
				for b.Loop() {
					file.Reset()
					must(b, WritePNG(&file, picture, poolOf(0)))
				}
				b.ReportMetric(float64(file.Len()), "bytes")
			})
		}
	}
}
