package laxjpeg

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"
)

func segment(marker byte, content string) string {
	return string([]byte{0xff, marker, byte((len(content) + 2) >> 8), byte(len(content) + 2)}) + content
}

// file has quantisers of 8, so that a first coefficient is its block's level less 128. Its codes are all four bits:
// a DC symbol is its own code, and the AC symbols are an end of block, a value of one bit and an end of two blocks.
func file(frame byte, size byte, components string, rest ...string) []byte {
	counts := func(n byte) string { return "\x00\x00\x00" + string([]byte{n}) + strings.Repeat("\x00", 12) }
	return []byte("\xff\xd8" + segment(quantTables, "\x00"+strings.Repeat("\x08", 64)) +
		segment(huffmanTables, "\x00"+counts(8)+"\x00\x01\x02\x03\x04\x05\x06\x07"+"\x10"+counts(3)+"\x00\x01\x10") +
		segment(frame, string([]byte{8, 0, size, 0, size, byte(len(components) / 3)})+components) + strings.Join(rest, ""))
}

// packed turns binary digits into bytes.
func packed(digits string) string {
	var out []byte
	for group := range slices.Chunk([]byte(strings.ReplaceAll(digits, " ", "")), 8) {
		var b byte
		for i, digit := range group {
			b |= (digit - '0') << (7 - i)
		}
		out = append(out, b)
	}
	return string(out)
}

const (
	same   = "0000 0000 "
	plus16 = "0101 10000 0000 "
)

// oddSampling has four blocks of luma, two of Cb side by side, and one of Cr.
var oddSampling = file(baselineFrame, 16, "\x01\x22\x00\x02\x21\x00\x03\x11\x00",
	segment(startOfScan, "\x03\x01\x00\x02\x00\x03\x00\x00\x3f\x00"),
	packed(same+plus16+plus16+plus16+same+plus16+plus16))

func TestOddSampling(t *testing.T) {
	decoded, err := Decode(oddSampling)
	if err != nil {
		t.Fatal(err)
	}
	for at, want := range map[image.Point]color.YCbCr{
		{0, 0}: {128, 128, 144}, {15, 0}: {144, 144, 144}, {0, 15}: {160, 128, 144}, {15, 15}: {176, 144, 144},
	} {
		if got := decoded.At(at.X, at.Y); got != want {
			t.Errorf("at %v it is %v, not %v", at, got, want)
		}
	}
}

// progressive brings a first coefficient of 33 and a second of 8+4+2, in several scans.
var progressive = file(progressiveFrame, 8, "\x01\x11\x00",
	segment(restartInterval, "\x00\x01"),
	segment(startOfScan, "\x01\x01\x00\x00\x00\x01"), packed("0101 10000"),
	segment(startOfScan, "\x01\x01\x00\x00\x00\x10"), packed("1"),
	segment(startOfScan, "\x01\x01\x00\x01\x3f\x03"), packed("0001 1 0000"),
	segment(startOfScan, "\x01\x01\x00\x01\x3f\x32"), packed("0000 1"),
	segment(startOfScan, "\x01\x01\x00\x01\x3f\x21"), packed("0010 0 1"))

func TestProgressive(t *testing.T) {
	decoded, err := Decode(progressive)
	if err != nil {
		t.Fatal(err)
	}
	// The second coefficient adds 14·8/(4√2)·cos(π/16) = 19.4 on the left, and takes as much on the right.
	if left, right := decoded.At(0, 3), decoded.At(7, 3); left != (color.Gray{180}) || right != (color.Gray{142}) {
		t.Errorf("the ends of a row are %v and %v", left, right)
	}
}

func TestLostPixelsAreAnError(t *testing.T) {
	for length := range oddSampling {
		if _, err := Decode(oddSampling[:length]); err == nil {
			t.Errorf("the first %d bytes were accepted", length)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(oddSampling)
	f.Add(progressive)
	f.Fuzz(func(t *testing.T, data []byte) {
		size, err := Size(data)
		if err != nil || max(size.X, size.Y) > 128 {
			return
		}
		if decoded, err := Decode(data); err == nil && decoded.Bounds().Size() != size {
			t.Fatalf("it is %v, not %v", decoded.Bounds(), size)
		}
	})
}
