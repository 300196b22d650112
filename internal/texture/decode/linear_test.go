package decode

import (
	"encoding/binary"
	"image/color"
	"math"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// onePixelEXR is an uncompressed file with float channels.
func onePixelEXR(r, g, b, a float32) []byte {
	const zero, one, channel = "\x00\x00\x00\x00", "\x01\x00\x00\x00", "\x00\x02\x00\x00\x00"
	const fields = channel + zero + one + one
	data := []byte("v/1\x01\x02\x00\x00\x00" +
		"channels\x00chlist\x00\x49\x00\x00\x00A" + fields + "B" + fields + "G" + fields + "R" + fields + "\x00" +
		"compression\x00compression\x00" + one + "\x00" +
		"dataWindow\x00box2i\x00\x10\x00\x00\x00" + zero + zero + zero + zero + "\x00")
	data = binary.LittleEndian.AppendUint64(data, uint64(len(data)+8))
	data, _ = binary.Append(append(data, zero+"\x10\x00\x00\x00"...), binary.LittleEndian, []float32{a, b, g, r})
	return data
}

func TestLinearValuesAreTheSameInColourAndDataMaps(t *testing.T) {
	im, err := Texture(parallel.Team{}, onePixelEXR(0.1, 0.25, 7, 0.5), 1)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := im.Pixels.NRGBAAt(0, 0), (color.NRGBA{124, 188, 255, 128}); got != want {
		t.Errorf("the colour is %v, not %v", got, want)
	}
	for _, isColor := range []bool{false, true} {
		chain, err := im.Sampler(parallel.Team{}, texture.Layout{SRGB: isColor})
		if err != nil {
			t.Fatal(err)
		}
		red := float64(chain.Texels[0][0]&0xffff) / kernel.TexelMax
		if math.Abs(red-0.2) > 0.004 {
			t.Errorf("as colour: %v; red is sampled as %v, not 0.2", isColor, red)
		}
	}
}
