package sheet

import (
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"strings"
	"testing"

	"golang.org/x/image/math/fixed"
)

func plain(size image.Point, c color.Color) *image.NRGBA {
	picture := image.NewNRGBA(image.Rectangle{Max: size})
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

func filled(t *testing.T, cell image.Point, background color.NRGBA, labels ...string) *Sheet {
	t.Helper()
	s, err := New(len(labels), cell, background)
	for i := 0; err == nil && i < len(labels); i++ {
		err = s.Place(i, plain(cell, color.NRGBA{R: byte(i + 1), A: 255}), labels[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLayout(t *testing.T) {
	for count, want := range map[int]int{1: 1, 2: 2, 3: 3, 4: 2, 5: 3, 6: 3, 7: 3, 8: 4, 12: 4, 24: 6, 36: 6} {
		if got := columnsFor(count); got != want {
			t.Errorf("%d pictures go in %d columns, want %d", count, got, want)
		}
	}
	background := color.NRGBA{1, 2, 3, 4}
	s := filled(t, image.Pt(40, 30), background, "", "", "", "", "")
	for at, want := range map[image.Point]color.NRGBA{
		{0, 0}: {1, 0, 0, 255}, {119, 29}: {3, 0, 0, 255}, {0, 30}: background, {40, 52}: {5, 0, 0, 255}, {80, 52}: background, {119, 103}: background,
	} {
		if got := s.Picture().NRGBAAt(at.X, at.Y); got != want {
			t.Errorf("pixel %v is %v, want %v", at, got, want)
		}
	}
	if s.Place(6, plain(s.cell, background), "") == nil || s.Place(0, plain(image.Pt(4, 4), background), "") == nil {
		t.Error("a picture was placed where it does not fit")
	}
	if _, err := New(360, image.Pt(1024, 1024), background); err == nil {
		t.Error("an oversized sheet was made")
	}
}

func TestLabelsAreReadableAndStayInTheirCell(t *testing.T) {
	for _, background := range []color.NRGBA{{}, {255, 255, 255, 255}, {0, 0, 0, 255}, {128, 128, 128, 255}} {
		for _, label := range []string{"front", strings.Repeat("Längé 模\x00", 20)} {
			picture := filled(t, image.Pt(300, 300), background, label, "").Picture()
			darkest, lightest := 255, 0
			for y := 300; y < picture.Rect.Dy(); y++ {
				for x := range 600 {
					c := picture.NRGBAAt(x, y)
					if c != background && (x < 1 || x >= 299) {
						t.Fatalf("%.9q reaches column %d", label, x)
					}
					if c.A == 255 {
						darkest, lightest = min(darkest, int(c.G)), max(lightest, int(c.G))
					}
				}
			}
			if lightest-darkest < 80 {
				t.Errorf("%.9q on %v spans only the levels %d to %d", label, background, darkest, lightest)
			}
		}
	}
	filled(t, image.Pt(1, 1), color.NRGBA{}, "no room at all")
}

func TestCoverageIsArea(t *testing.T) {
	// A right triangle with legs of four pixels, whose long side halves the pixels it crosses.
	var o outline
	for _, p := range []fixed.Point26_6{fixed.P(4, 4), fixed.P(0, 4), {}} {
		o.lineTo(p)
	}
	row := make([]int, 4)
	if o.cover(row, 2); [4]int(row) != [4]int{fullCoverage, fullCoverage, fullCoverage / 2, 0} {
		t.Errorf("coverage %v", row)
	}
}

// Users keep sheets as goldens, so label pixels may change with neither platform nor library.
func TestLabelPixelsAreFixed(t *testing.T) {
	picture := filled(t, image.Pt(256, 256), color.NRGBA{}, "front", "frame 12, 45°").Picture()
	if got := crc32.ChecksumIEEE(picture.Pix); got != 0x66340766 {
		t.Errorf("checksum %#x", got)
	}
}
