package compare

import (
	"image"
	"image/color"
	"image/draw"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func filled(width, height int, c color.NRGBA) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		picture.SetNRGBA(i%width, i/width, c)
	}
	return picture
}

func with(picture *image.NRGBA, x, y int, c color.NRGBA) *image.NRGBA {
	changed := *picture
	changed.Pix = slices.Clone(picture.Pix)
	changed.SetNRGBA(x, y, c)
	return &changed
}

func allow(t *testing.T, text string) (a Allowance) {
	t.Helper()
	if err := a.Set(text); err != nil {
		t.Fatal(err)
	}
	return a
}

var slate = color.NRGBA{R: 0x40, G: 0x50, B: 0x60, A: 0xff}

func TestOneLevelOfAlphaIsADifference(t *testing.T) {
	expected := filled(8, 4, slate)
	got := Pictures(expected, with(expected, 5, 2, color.NRGBA{R: 0x40, G: 0x50, B: 0x60, A: 0xfe}), Tolerance{})
	want := Difference{
		ExpectedSize: Size{8, 4}, ActualSize: Size{8, 4}, Total: 32, Pixels: 1, Max: 1,
		Worst: &Pixel{5, 2, "#405060ff", "#405060fe"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	const line = "1 of 32 pixels differ (3.12%); worst by 1/255 at (5, 2): expected #405060ff, actual #405060fe"
	if got.String() != line {
		t.Errorf("got %q", got)
	}
}

func TestColourUnderLowAlphaIsNotRoundedAway(t *testing.T) {
	for _, alpha := range []uint8{0, 1} {
		if d := Pictures(filled(1, 1, color.NRGBA{R: 10, A: alpha}), filled(1, 1, color.NRGBA{R: 13, A: alpha}), Tolerance{}); d.Max != 3 {
			t.Errorf("alpha %d: %v", alpha, d)
		}
	}
}

func TestSixteenBitsAreComparedInFull(t *testing.T) {
	narrow, wide := filled(2, 1, color.NRGBA{R: 0x80, G: 0x80, B: 0x80, A: 0xff}), image.NewGray16(image.Rect(0, 0, 2, 1))
	draw.Draw(wide, wide.Rect, narrow, image.Point{}, draw.Src)
	if d := Pictures(narrow, wide, Tolerance{}); !d.Match {
		t.Errorf("the same grey at two depths: %v", d)
	}
	wide.SetGray16(1, 0, color.Gray16{Y: 0x8081})
	if d := Pictures(narrow, wide, Tolerance{}); d.Match || d.Max != 1 || d.Worst.Actual != "#808180818081ffff" {
		t.Errorf("one step of 16 bits: %v", d)
	}
}

func TestSizesDifferWhateverTheTolerance(t *testing.T) {
	d := Pictures(filled(4, 2, slate), filled(2, 3, slate), Tolerance{Pixels: allow(t, "100%")})
	// They share 2x2 pixels; 4 more are in the first alone and 2 in the second.
	if d.Match || d.Total != 10 || d.Pixels != 6 || d.String() != "sizes differ: expected 4x2, actual 2x3" {
		t.Errorf("%+v", d)
	}
}

func TestTolerancesAreSeparate(t *testing.T) {
	expected := filled(100, 100, color.NRGBA{A: 255})
	actual := with(with(with(expected, 0, 0, color.NRGBA{R: 2, A: 255}), 1, 0, color.NRGBA{G: 3, A: 255}), 2, 0, color.NRGBA{B: 90, A: 255})
	for _, c := range []struct {
		levels Levels
		pixels string
		differ int
		match  bool
	}{
		{0, "0", 3, false}, {0, "2", 3, false}, {0, "3", 3, true},
		{2, "1", 2, false}, {3, "1", 1, true}, {89, "0", 1, false}, {90, "0", 0, true},
		{0, "0.029%", 3, false}, {0, "0.03%", 3, true},
	} {
		d := Pictures(expected, actual, Tolerance{c.levels, allow(t, c.pixels)})
		if d.Pixels != c.differ || d.Tolerated != 3-c.differ || d.Match != c.match || d.Max != 90 {
			t.Errorf("%d levels, %s pixels: %+v", c.levels, c.pixels, d)
		}
	}
	if n := allow(t, "0.57%").of(10000); n != 57 {
		t.Errorf("0.57%% of 10000 is %d", n)
	}
}

func TestBadTolerancesAreRefused(t *testing.T) {
	for _, text := range []string{"", "-1", "1.5", "101%", "NaN", "nan%", "Inf", "1e300", "%", "ten"} {
		if new(Allowance).Set(text) == nil {
			t.Errorf("pixels %q was accepted", text)
		}
	}
	for _, text := range []string{"", "-1", "256", "0.1"} {
		if new(Levels).Set(text) == nil {
			t.Errorf("levels %q was accepted", text)
		}
	}
}

func TestCompareAgreesWithTheBytes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const width, height = 3, 2
		a, b := filled(width, height, slate), filled(width, height, slate)
		a.Pix = rapid.SliceOfN(rapid.Byte(), 4*width*height, 4*width*height).Draw(t, "a")
		b.Pix = rapid.SliceOfN(rapid.Byte(), 4*width*height, 4*width*height).Draw(t, "b")
		levels := rapid.Byte().Draw(t, "levels")
		over, most := map[int]bool{}, uint8(0)
		for i := range a.Pix {
			gap := max(a.Pix[i], b.Pix[i]) - min(a.Pix[i], b.Pix[i])
			if most = max(most, gap); gap > levels {
				over[i/4] = true
			}
		}
		if d := Pictures(a, b, Tolerance{Levels: Levels(levels)}); d.Pixels != len(over) || d.Max != Levels(most) {
			t.Fatalf("%+v, want %d pixels and a maximum of %d", d, len(over), most)
		}
	})
}

func TestHighlightFramesEachCluster(t *testing.T) {
	expected := filled(640, 320, slate)
	white, near := color.NRGBA{255, 255, 255, 255}, color.NRGBA{0x41, 0x50, 0x60, 0xff}
	actual := with(with(with(with(expected, 100, 100, white), 110, 100, white), 500, 200, white), 300, 50, near)
	picture := Highlight(expected, actual, 1)
	// Cells are 20 pixels here, so a frame stands 10 off its cluster.
	for at, want := range map[image.Point]color.NRGBA{
		{100, 100}: differentColor, {110, 100}: differentColor, {500, 200}: differentColor, {300, 50}: toleratedColor,
		{90, 100}: frameColor, {120, 100}: frameColor, {105, 90}: frameColor, {500, 210}: frameColor,
		{101, 100}: picture.NRGBAAt(0, 0), {290, 50}: picture.NRGBAAt(0, 0), {300, 90}: picture.NRGBAAt(0, 0),
	} {
		if got := picture.NRGBAAt(at.X, at.Y); got != want {
			t.Errorf("%v is %v, want %v", at, got, want)
		}
	}
	if grey := picture.NRGBAAt(0, 0); grey.R != grey.B || grey.R < 170 || grey.R == 255 {
		t.Errorf("an unchanged pixel is %v, not a pale grey", grey)
	}
}
