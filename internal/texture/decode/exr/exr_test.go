package exr

import (
	"bytes"
	"errors"
	"image"
	"math"
	"strings"
	"testing"

	"softrender/internal/sys/parallel"
)

// mixed has a channel of each type, whose values are steps so that every method shrinks it.
func mixed(m method, size image.Point) sample {
	return sample{
		size: size, origin: image.Pt(-3, -7), method: m,
		names: []string{"A", "B", "G", "R", "Z"},
		kinds: []sampleKind{halfSample, uintSample, floatSample, halfSample, floatSample},
		bits: func(channel, x, y int) uint32 {
			return []uint32{0x3800, uint32(y), math.Float32bits(float32(x/9) - 2), uint32(0x3c00 + x/16<<10), 7}[channel]
		},
	}
}

func mixedPixel(x, y int) [4]float32 {
	return [4]float32{float32(int(1) << (x / 16)), float32(x/9) - 2, float32(y), 0.5}
}

func decoded(t *testing.T, s sample) *Image {
	t.Helper()
	im, err := Decode(parallel.NewTeam(t.Context(), 3), s.file(), 1<<20)
	if err != nil || im.Width != s.size.X || im.Height != s.size.Y {
		t.Fatalf("%+v: %v", s, err)
	}
	return im
}

func TestEveryMethodAndLayout(t *testing.T) {
	for m := range piz + 1 {
		for i, tile := range []image.Point{{}, {}, {64, 32}, {50, 27}, {200, 200}} {
			s := mixed(m, image.Pt(107, 55))
			s.tile, s.multipart = tile, i%2 == 1
			if m != uncompressed && len(s.file()) >= 107*55*16 {
				t.Errorf("method %d, tiles %v: the sample is not compressed", m, tile)
			}
			for i, got := range decoded(t, s).Pixels {
				if want := mixedPixel(i%107, i/107); got != want {
					t.Fatalf("method %d, tiles %v: pixel %d is %v, not %v", m, tile, i, got, want)
				}
			}
		}
	}
}

func TestPIZWithMoreThan14BitsOfValues(t *testing.T) {
	value := func(x, y int) uint32 { return uint32(x*32+y+x*x%3) & 0x7fff }
	s := sample{size: image.Pt(901, 31), method: piz, names: []string{"Y"}, kinds: []sampleKind{uintSample}}
	s.bits = func(_, x, y int) uint32 { return value(x, y) }
	if len(s.file()) >= 901*31*4 {
		t.Error("the sample is not compressed")
	}
	for i, got := range decoded(t, s).Pixels {
		if want := float32(value(i%901, i/901)); got != [4]float32{want, want, want, 1} {
			t.Fatalf("pixel %d is %v, not %v", i, got, want)
		}
	}
}

func TestHalves(t *testing.T) {
	for half, want := range map[uint16]float32{
		0: 0, 1: 0x1p-24, 0x03ff: 1023 * 0x1p-24, 0x0400: 0x1p-14, 0x3555: 0.333251953125, 0xc000: -2, 0x7bff: 65504,
		0x7c00: 65504, 0xfc00: -65504, 0x7e00: 0, 0xfc01: 0,
	} {
		if got := fromHalf(half); got != want {
			t.Errorf("%#04x is %v, not %v", half, got, want)
		}
	}
}

func TestChoiceOfChannels(t *testing.T) {
	for names, want := range map[string][4]float32{
		"A Y":             {2, 2, 2, 1},
		"A":               {1, 1, 1, 1},
		"R":               {1, 1, 1, 1},
		"G R":             {2, 1, 0, 1},
		"height":          {1, 1, 1, 1},
		"Ao.B Ao.G B G R": {5, 4, 3, 1},
		"V.AO.B V.AO.G V.AO.R V.Combined.A V.Combined.B V.Combined.G V.Combined.R": {7, 6, 5, 4},
	} {
		s := sample{size: image.Pt(1, 1), names: strings.Fields(names)}
		s.kinds, s.bits = make([]sampleKind, len(s.names)), func(c, _, _ int) uint32 { return uint32(c + 1) }
		if got := decoded(t, s).Pixels[0]; got != want {
			t.Errorf("%s: %v, not %v", names, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	good := mixed(zip, image.Pt(20, 20)).file()
	changed := func(from, to []byte) []byte { return bytes.Replace(good, from, to, 1) }
	for want, data := range map[string][]byte{
		"PXR24 compression": mixed(5, image.Pt(1, 1)).header(),
		"DWAB compression":  mixed(9, image.Pt(1, 1)).header(),
		"type 99":           mixed(99, image.Pt(1, 1)).header(),
		"cannot hold":       mixed(zip, image.Pt(9000, 9000)).header(),
		"side longer":       mixed(zip, image.Pt(1<<30, 1)).header(),
		"its size is 0x1":   mixed(zip, image.Pt(0, 1)).header(),
		"deep":              changed(longs(2), longs(2|deepFlag)),
		"subsampled":        changed(longs(0, 1, 1), longs(0, 2, 2)),
		"lacks":             changed([]byte("dataWindow"), []byte("dataWindoe")),
		"not where":         changed(longs(-3, -7, 16, 12), longs(-3, -6, 16, 13)),
	} {
		if _, err := Decode(parallel.Team{}, data, 1<<30); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v does not say %q", err, want)
		}
	}
	if _, err := Decode(parallel.Team{}, good, 399); !errors.Is(err, ErrTooLarge) {
		t.Errorf("over the limit: %v", err)
	}
	for length := range good {
		if _, err := Decode(parallel.Team{}, good[:length], 400); err == nil {
			t.Fatalf("the first %d bytes were accepted", length)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for m := range piz + 1 {
		s := mixed(m, image.Pt(21, 19))
		s.bits = func(channel, x, y int) uint32 { return uint32(channel + x/4 + y/4) }
		f.Add(s.file())
		s.tile, s.multipart = image.Pt(16, 16), true
		f.Add(s.file())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		im, err := Decode(parallel.Team{}, data, 1<<16)
		if err != nil {
			return
		}
		for _, pixel := range im.Pixels {
			for _, value := range pixel {
				if value-value != 0 {
					t.Fatalf("%v is not finite", pixel)
				}
			}
		}
	})
}
