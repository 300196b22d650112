package pass

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"strconv"
	"testing"

	"softrender/internal/sys/parallel"
	"softrender/render"
)

// sample is three pixels in a row: the background, and then two surfaces.
func sample(near, far float32) *render.Frame {
	return &render.Frame{Image: image.NewNRGBA(image.Rect(0, 0, 3, 1)), Passes: render.Passes{
		Depth: []float32{0, near, far}, Normal: []float32{0, 0, 0, 0, 0, 1, -1, 0, 0},
		Triangle: []uint32{0, 7, 8}, Object: []uint32{0, 1, 1}, Mask: []uint8{0, 255, 255},
	}}
}

func asPNG(t *testing.T, m *render.Frame, kind render.Pass) (image.Image, []byte) {
	t.Helper()
	var file bytes.Buffer
	if err := WritePNG(&file, m, kind, 0, parallel.Team{}); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	return picture, file.Bytes()
}

func TestArrays(t *testing.T) {
	for kind, want := range map[render.Pass]struct {
		header string
		values any
	}{
		render.DepthPass:    {`'<f4'.*\(1, 3\)`, []float32{0, 1.5, 4}},
		render.NormalPass:   {`'<f4'.*\(1, 3, 3\)`, []float32{0, 0, 0, 0, 0, 1, -1, 0, 0}},
		render.TrianglePass: {`'<u4'.*\(1, 3\)`, []uint32{0, 7, 8}},
		render.ObjectPass:   {`'<u4'.*\(1, 3\)`, []uint32{0, 1, 1}},
		render.MaskPass:     {`'\|u1'.*\(1, 3\)`, []uint8{0, 255, 255}},
	} {
		var file bytes.Buffer
		if err := WriteNPY(&file, sample(1.5, 4), kind); err != nil {
			t.Fatal(err)
		}
		data, _ := binary.Append(nil, binary.LittleEndian, want.values)
		if !regexp.MustCompile(want.header).Match(file.Bytes()) || !bytes.HasSuffix(file.Bytes(), append([]byte("\n"), data...)) {
			t.Errorf("%s: got %q", kind, file.Bytes())
		}
	}
}

// note reads a number from a PNG text chunk, whose length stands before its type.
func note(t *testing.T, file []byte, key string) float64 {
	t.Helper()
	at := bytes.Index(file, []byte("tEXt"+key+"\x00"))
	text := file[at+4:][len(key)+1 : binary.BigEndian.Uint32(file[at-4:])]
	number, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return number
}

func TestDepthComesBackFromThePNG(t *testing.T) {
	for _, depths := range [][2]float64{{1.5, 4}, {1e-9, 1e3}, {-2, 3}, {-5, -1}, {0, 0}} {
		picture, file := asPNG(t, sample(float32(depths[0]), float32(depths[1])), render.DepthPass)
		scale, offset := note(t, file, "depth_scale"), note(t, file, "depth_offset")
		grey := picture.(*image.Gray16)
		if grey.Gray16At(0, 0).Y != 0 || (depths[0] >= 0 && offset != 0) {
			t.Errorf("%v: the background is %d and the offset %g", depths, grey.Gray16At(0, 0).Y, offset)
		}
		for i, want := range depths {
			level := float64(grey.Gray16At(i+1, 0).Y)
			if got := offset + scale*level; level == 0 || math.Abs(got-want) > scale {
				t.Errorf("%v: level %g gives depth %g, want %g", depths, level, got, want)
			}
		}
	}
}

func TestNormalColors(t *testing.T) {
	picture, _ := asPNG(t, sample(1, 2), render.NormalPass)
	for x, want := range []color.RGBA{{0, 0, 0, 255}, {128, 128, 255, 255}, {0, 128, 128, 255}} {
		if got := color.RGBAModel.Convert(picture.At(x, 0)); got != want {
			t.Errorf("pixel %d is %v, want %v", x, got, want)
		}
	}
}

func TestNumbersGetDistinctColors(t *testing.T) {
	seen := map[[3]uint8]uint32{}
	for number := range uint32(100_000) {
		if other, taken := seen[numberColor(number)]; taken {
			t.Fatalf("%d and %d share a colour", other, number)
		}
		seen[numberColor(number)] = number
	}
	if black := [3]uint8{}; numberColor(0) != black || numberColor(1<<24) == black {
		t.Error("black is not the background's alone")
	}
}
