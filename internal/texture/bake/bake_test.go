package bake

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/exact/srgb"
	"softrender/internal/sys/parallel"
)

func TestEncodeRestoresEveryLevel(t *testing.T) {
	for level := range 256 {
		want := color.NRGBA{uint8(level), uint8(255 - level), uint8(level / 2), uint8(level)}
		if got := Encode(srgb.Linear(want)); got != want {
			t.Errorf("%v came back as %v", want, got)
		}
	}
	got := Encode([4]float32{-1, 2, float32(math.NaN()), float32(math.Inf(1))})
	if got != (color.NRGBA{0, 255, 0, 255}) {
		t.Errorf("values out of range gave %v", got)
	}
}

func TestStretchedImagesLineUp(t *testing.T) {
	ramp := func(x, y int) color.NRGBA { return color.NRGBA{R: uint8(x), G: uint8(y)} }
	team := parallel.NewTeam(t.Context(), 3)
	wide, tall := Image(team, image.Pt(6, 50), ramp), Image(team, image.Pt(2, 200), ramp)
	size := Size(wide, nil, tall)
	if size != image.Pt(6, 200) {
		t.Fatalf("size %v", size)
	}
	got := [3]color.NRGBA{Stretched(wide, size, 3, 199), Stretched(tall, size, 3, 199), Stretched(nil, size, 3, 199)}
	if want := [3]color.NRGBA{{R: 3, G: 49}, {R: 1, G: 199}, {255, 255, 255, 255}}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
