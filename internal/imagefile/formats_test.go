package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestNPY(t *testing.T) {
	// NumPy pads these headers to 128 bytes too.
	header := func(text string) string {
		return "\x93NUMPY\x01\x00v\x00" + text + strings.Repeat(" ", 117-len(text)) + "\n"
	}
	var floats, words, levels bytes.Buffer
	must(t, WriteNPY(&floats, []float32{1, -2, 0}, 1, 1, 3))
	must(t, WriteNPY(&words, []uint32{1, 0x01020304}, 2, 1))
	must(t, WriteNPY(&levels, make([]uint8, 70000), 70000))
	for got, want := range map[*bytes.Buffer]string{
		&floats: header("{'descr': '<f4', 'fortran_order': False, 'shape': (1, 1, 3), }") + "\x00\x00\x80\x3f\x00\x00\x00\xc0\x00\x00\x00\x00",
		&words:  header("{'descr': '<u4', 'fortran_order': False, 'shape': (2, 1), }") + "\x01\x00\x00\x00\x04\x03\x02\x01",
		&levels: header("{'descr': '|u1', 'fortran_order': False, 'shape': (70000,), }") + strings.Repeat("\x00", 70000),
	} {
		if got.String() != want {
			t.Errorf("got %.200q, want %.200q", got, want)
		}
	}
	if WriteNPY(io.Discard, []uint8{1, 2, 3}, 2, 2) == nil {
		t.Error("a wrong shape was accepted")
	}
}

func TestJPEGIsLaidOnWhite(t *testing.T) {
	in := []color.NRGBA{{9, 9, 9, 0}, {0, 0, 200, 128}, {200, 40, 10, 255}}
	want := []color.NRGBA{{255, 255, 255, 255}, {127, 127, 227, 255}, {200, 40, 10, 255}}
	var file bytes.Buffer
	must(t, WriteJPEG(&file, painted(48, 16, func(x, _ int) color.NRGBA { return in[x/16] })))
	decoded, err := jpeg.Decode(&file)
	must(t, err)
	for i := range want {
		if got := decoded.At(16*i+8, 8); colorError(got, want[i]) > 2 {
			t.Errorf("%v became %v, want %v", in[i], color.NRGBAModel.Convert(got), want[i])
		}
	}
}

func colorError(got color.Color, want color.NRGBA) int {
	c := color.NRGBAModel.Convert(got).(color.NRGBA)
	miss := func(a, b uint8) int { return int(max(a, b) - min(a, b)) }
	return max(miss(c.R, want.R), miss(c.G, want.G), miss(c.B, want.B), miss(c.A, want.A))
}

// movingBar has a colourful left half that stands still, and a bar that crosses the right half.
func movingBar(background color.NRGBA) (frames []*image.NRGBA) {
	for frame := range 3 {
		frames = append(frames, painted(128, 64, func(x, y int) color.NRGBA {
			if x < 64 {
				return color.NRGBA{uint8(4 * x), uint8(2 * y), 90, 255}
			}
			if x/16 == 4+frame {
				return color.NRGBA{10, uint8(100 * frame), 250, 200}
			}
			return background
		}))
	}
	return frames
}

func play(t *testing.T, a Animation, frames []*image.NRGBA) {
	t.Helper()
	reused := image.NewNRGBA(frames[0].Rect)
	for _, frame := range frames {
		copy(reused.Pix, frame.Pix)
		must(t, a.Add(reused))
	}
	must(t, a.Close())
}

func TestGIF(t *testing.T) {
	for background, disposal := range map[color.NRGBA]byte{{}: gif.DisposalBackground, {250, 251, 252, 255}: gif.DisposalNone} {
		frames := movingBar(background)
		var file, parallelFile bytes.Buffer
		play(t, NewGIF(&file, new(memory), 3, 30, poolOf(1)), frames)
		play(t, NewGIF(&parallelFile, new(memory), 3, 30, poolOf(7)), frames)
		if !bytes.Equal(file.Bytes(), parallelFile.Bytes()) {
			t.Error("the bytes depend on the workers")
		}
		decoded, err := gif.DecodeAll(&file)
		must(t, err)
		if !slices.Equal(decoded.Delay, []int{3, 4, 3}) || decoded.LoopCount != 0 || decoded.Disposal[0] != disposal {
			t.Fatalf("delays %v, loop count %d, disposal %v", decoded.Delay, decoded.LoopCount, decoded.Disposal)
		}
		for i, got := range decoded.Image {
			for at := range 128 * 64 {
				x, y := at%128, at/128
				want, tolerance := frames[i].NRGBAAt(x, y), 0
				if want.A = want.A / 128 * 255; x < 64 {
					tolerance = 20
				}
				if colorError(got.At(x, y), want) > tolerance || (x < 64 && got.At(x, y) != decoded.Image[0].At(x, y)) {
					t.Fatalf("frame %d at (%d, %d) is %v, want %v and as in frame 0", i, x, y, got.At(x, y), want)
				}
			}
		}
	}
}

// TestAPNG rebuilds each frame as a PNG of its own, for the standard library to decode.
func TestAPNG(t *testing.T) {
	frames := movingBar(color.NRGBA{})
	var file bytes.Buffer
	play(t, NewAPNG(&file, 3, 25, poolOf(2)), frames)
	still, err := png.Decode(bytes.NewReader(file.Bytes()))
	must(t, err)
	expectPixels(t, still, frames[0])

	var kinds []string
	var streams [][]byte
	sequence := 0
	for rest := file.Bytes()[len(pngSignature):]; len(rest) > 0; {
		length := binary.BigEndian.Uint32(rest)
		kind, data := string(rest[4:8]), rest[8:8+length]
		kinds, rest = append(kinds, kind), rest[12+length:]
		if kind[0] == 'f' {
			if got := int(binary.BigEndian.Uint32(data)); got != sequence {
				t.Fatalf("%s has number %d, want %d", kind, got, sequence)
			}
			sequence, data = sequence+1, data[4:]
		}
		if want, fixed := map[string][]byte{
			"acTL": {0, 0, 0, 3, 0, 0, 0, 0},
			"fcTL": {3: 128, 7: 64, 17: 40, 18: 1000 >> 8, 19: 1000 & 0xff, 21: 0},
		}[kind]; fixed && !bytes.Equal(data, want) {
			t.Errorf("%s is %v, want %v", kind, data, want)
		}
		if strings.HasSuffix(kind, "AT") {
			streams = append(streams, data)
		}
	}
	if got, want := strings.Join(kinds, " "), "IHDR acTL fcTL IDAT fcTL fdAT fcTL fdAT IEND"; got != want {
		t.Fatalf("chunks %s, want %s", got, want)
	}
	for i, stream := range streams {
		roundTrip(t, frames[i], func(w io.Writer) error {
			out := chunkWriter{w: w}
			out.header(frames[i].Rect.Size(), rgba8)
			out.chunk("IDAT", stream)
			return out.end()
		})
	}
}

func TestAnimationsHoldFramesToTheirWord(t *testing.T) {
	small, large := litBall(4, 4, color.NRGBA{}), litBall(5, 4, color.NRGBA{})
	for name, start := range map[string]func(frames int, rate float64) Animation{
		"GIF": func(frames int, rate float64) Animation {
			return NewGIF(io.Discard, new(memory), frames, rate, poolOf(1))
		},
		"APNG": func(frames int, rate float64) Animation { return NewAPNG(io.Discard, frames, rate, poolOf(1)) },
	} {
		begun := func(frames int) Animation {
			a := start(frames, 10)
			must(t, a.Add(small))
			return a
		}
		for fault, err := range map[string]error{
			"another size": begun(2).Add(large), "too many": begun(1).Add(small), "too few": begun(2).Close(),
			"no frames": start(0, 10).Close(), "no rate": start(1, math.NaN()).Add(small),
		} {
			if err == nil {
				t.Errorf("%s: no error for %s", name, fault)
			}
		}
	}
}

// memory is a Scratch.
type memory struct{ bytes.Buffer }

func (m *memory) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.Bytes()).ReadAt(p, offset)
}
