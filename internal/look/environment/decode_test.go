package environment

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"softrender/internal/sys/parallel"
)

const header = "#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n"

// red is a pixel whose red is n.
func red(n byte) string { return string([]byte{n, 0, 0, 136}) }

var radianceFiles = []struct {
	name, file string
	width      int
	reds       []float32
}{
	{"plain", header + "-Y 2 +X 2\n" + red(1) + red(2) + red(3) + red(4), 2, []float32{1, 2, 3, 4}},
	{"upwards", header + "+Y 2 +X 2\n" + red(1) + red(2) + red(3) + red(4), 2, []float32{3, 4, 1, 2}},
	{"leftwards", header + "-Y 2 -X 2\n" + red(1) + red(2) + red(3) + red(4), 2, []float32{2, 1, 4, 3}},
	{"columns", header + "+X 2 -Y 2\n" + red(1) + red(2) + red(3) + red(4), 2, []float32{1, 3, 2, 4}},
	{"exponents", "#?RGBE\r\n\r\n-Y 1 +X 3\n\x80\x00\x00\x81\xc0\x00\x00\x90\xff\x00\x00\x00", 3,
		[]float32{1, 49152, 0}},
	{"old runs", header + "-Y 1 +X 4\n" + red(7) + "\x01\x01\x01\x02" + red(9), 4, []float32{7, 7, 7, 9}},
	{
		"runs", header + "-Y 1 +X 8\n\x02\x02\x00\x08" + "\x85\x06\x03\x01\x02\x03" + "\x88\x00\x88\x00\x88\x88",
		8, []float32{6, 6, 6, 6, 6, 1, 2, 3},
	},
}

func TestRadianceFiles(t *testing.T) {
	for _, c := range radianceFiles {
		e, err := Decode(parallel.Team{}, []byte(c.file), 100)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		var reds []float32
		row := make([][3]float32, e.Size().X)
		for y := range e.Size().Y {
			e.Row(y, row)
			for _, texel := range row {
				reds = append(reds, texel[0])
			}
		}
		if len(row) != c.width || !slices.Equal(reds, c.reds) {
			t.Errorf("%s: got %v in rows of %d", c.name, reds, len(row))
		}
		for cut := 2; cut < len(c.file); cut++ {
			if _, err := Decode(parallel.Team{}, []byte(c.file[:cut]), 100); err == nil {
				t.Errorf("%s: the first %d bytes pass", c.name, cut)
			}
		}
	}
}

func TestBadFilesSayWhy(t *testing.T) {
	for file, want := range map[string]string{
		header + "-Y 9 -Y 9\n":                         "is no size",
		header + "-Y 20 +X 20\n":                       "more than the 100 pixels",
		header + "-Y 1 +X 99999\n":                     "longer than 16384",
		header + "-Y 10 +X 10\n" + red(1):              "cannot hold",
		header + "-Y 1 +X 8\n\x02\x02\x00\x09":         "9 pixels, not 8",
		header + "-Y 1 +X 8\n\x02\x02\x00\x08\x89\x00": "does not fit",
		"#?RADIANCE\nFORMAT=ascii\n\n":                 "not RGBE",
	} {
		if _, err := Decode(parallel.Team{}, []byte(file), 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func TestOtherEncodingsBecomeLinearRGB(t *testing.T) {
	picture := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	picture.Set(0, 0, color.NRGBA{R: 188, G: 255, A: 255})
	var ordinary bytes.Buffer
	if err := png.Encode(&ordinary, picture); err != nil {
		t.Fatal(err)
	}
	const white = "#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x7a\x80\x8b\x81" // D65
	for file, want := range map[string][3]float32{ordinary.String(): {0.503, 1, 0}, white: {1, 1, 1}} {
		e, err := Decode(parallel.Team{}, []byte(file), 1)
		if err != nil {
			t.Fatal(err)
		}
		got := make([][3]float32, 1)
		e.Row(0, got)
		for c := range want {
			if math.Abs(float64(got[0][c]-want[c])) > 0.012 {
				t.Errorf("got %v, want %v", got[0], want)
			}
		}
	}
}

func FuzzRadiance(f *testing.F) {
	for _, c := range radianceFiles {
		f.Add([]byte(c.file[2:]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		e, err := Decode(parallel.Team{}, append([]byte("#?"), data...), 1<<16)
		if err != nil {
			return
		}
		row := make([][3]float32, e.Size().X)
		e.Row(e.Size().Y-1, row)
		for _, texel := range row {
			if !(min(texel[0], texel[1], texel[2]) >= 0 && max(texel[0], texel[1], texel[2]) < 2*maxRadiance) {
				t.Fatalf("a texel is %v", texel)
			}
		}
	})
}
