package photo_test

import (
	"image"
	"math"
	"testing"

	"softrender/internal/camtrans"
)

// roughness is the root mean square, in levels of one channel, by which pixels differ from those a step away.
func roughness(picture *image.NRGBA, area image.Rectangle, step image.Point, channel int) float64 {
	squares := 0.0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			own, other := picture.PixOffset(x, y)+channel, picture.PixOffset(x+step.X, y+step.Y)+channel
			apart := int(picture.Pix[own]) - int(picture.Pix[other])
			squares += float64(apart * apart)
		}
	}
	return math.Sqrt(squares / float64(area.Dx()*area.Dy()))
}

// The light beside a long wall is the same all along it, so any change in that direction is noise. The wall slants
// across the pixels, where the filter's own grid is of least help.
func TestLightIsEvenAlongAConcaveEdge(t *testing.T) {
	const green, alpha = 1, 3
	along := image.Pt(6, 2)
	for _, c := range []struct {
		name    string
		ground  bool
		channel int
		limit   float64
	}{{"on a plate", false, green, 1.6}, {"on the ground", true, alpha, 1}} {
		model := modelOf(box(matte(0.6), vector{1: 0.25}, vector{10, 0.25, 0.2}))
		if !c.ground {
			model = modelOf(model.Instances[0].Mesh, plate(matte(0.6), vector{}, 10, 10))
		}
		sky := paintedSky(t, image.Pt(16, 16), func(x, y int) float32 {
			if x < 4 && y >= 2 && y < 6 {
				return 6
			}
			return 0.3
		})
		f := frameOf(model, sky, vector{1: 20}, vector{}, 3, 96)
		f.Transform = camtrans.Rotation(vector{1: 1}, -math.Atan2(float64(along.Y), float64(along.X))*180/math.Pi)
		f.Ground = c.ground
		if got := roughness(draw(t, f), image.Rect(12, 20, 78, 74), along, c.channel); got > c.limit {
			t.Errorf("%s, the light varies by %.2f levels, want at most %.2f", c.name, got, c.limit)
		}
	}
}
