package look

import (
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

func unlitWith(use *mesh.Map) *mesh.Material {
	m := paint(1, 1, 1, 1)
	m.Unlit, m.BaseMap = true, use
	return m
}

func TestAnisotropicFilteringBlursAlongTheSlantAlone(t *testing.T) {
	// Red changes across the picture, every two pixels. Green changes up it, eight times in each pixel.
	stripes := imageMap(64, 64, func(x, y int) color.NRGBA {
		return color.NRGBA{R: uint8(255 * (x / 2 % 2)), G: uint8(255 * (y % 2)), A: 255}
	})
	for _, mode := range []shade.Mode{shade.Unlit, shade.PBR} {
		for anisotropy, contrast := range map[int]int{1: 0, 8: 255, 16: 255} {
			f := pbrFrame(t, 64, 0, quad(unlitWith(stripes), vec{}, vec{1, 0, 0}, vec{0, 0.125, -1}))
			f.Shading, f.Anisotropy = mode, anisotropy
			picture := draw(t, f)
			dark, light := picture.NRGBAAt(4, 30), picture.NRGBAAt(6, 30)
			if int(light.R)-int(dark.R) != contrast {
				t.Errorf("mode %d with %d taps: the stripes are %d and %d", mode, anisotropy, dark.R, light.R)
			}
			expectLinear(t, "along the slant", color.NRGBA{G: light.G}, vec{0, 0.5, 0})
		}
	}
}

func TestNoTextureIsReadOutsideItsTriangle(t *testing.T) {
	// The triangles lie in an atlas's green cell, one texel from the red round it.
	atlas := imageMap(8, 8, func(x, y int) color.NRGBA {
		if min(x, y) >= 2 && max(x, y) < 6 {
			return color.NRGBA{G: 255, A: 255}
		}
		return color.NRGBA{R: 255, A: 255}
	})
	random := rand.New(rand.NewPCG(3, 4))
	var slivers []*mesh.Mesh
	for range 20 {
		sin, cos := math.Sincos(7 * random.Float64())
		m := quad(unlitWith(atlas), vec{random.Float64() - 0.5, random.Float64() - 0.5, 0},
			vec{cos, sin, 0}.Scale(0.4), vec{-sin, cos, 0}.Scale(0.008))
		for i, uv := range m.UVs[0].Values {
			m.UVs[0].Values[i] = [2]float32{0.32 + 0.36*uv[0], 0.32 + 0.36*uv[1]}
		}
		slivers = append(slivers, m)
	}
	for mode, bleeds := range map[shade.Mode]bool{shade.PBR: false, shade.Unlit: true} {
		f := pbrFrame(t, 64, 0, slivers...)
		f.Shading, f.Samples = mode, 8
		picture, reddest := draw(t, f), uint8(0)
		for i := 0; i < len(picture.Pix); i += 4 {
			reddest = max(reddest, picture.Pix[i])
		}
		if reddest > 0 != bleeds {
			t.Errorf("mode %d: the most red is %d", mode, reddest)
		}
	}
}

// A normal map that is finer than the pixels must light them as a rough surface does: evenly, and with as much light
// as its texels reflect between them.
func TestFineNormalMapsDoNotSparkle(t *testing.T) {
	const tilt = 0.1
	random := rand.New(rand.NewPCG(5, 6))
	metal := paint(1, 1, 1, 1)
	metal.Metallic, metal.Roughness = 1, 0.1
	metal.NormalMap = imageMap(256, 256, func(_, _ int) color.NRGBA {
		n := vec{tilt * random.NormFloat64(), tilt * random.NormFloat64(), 1}.Unit().Scale(127.5).Add(evenly(128))
		return color.NRGBA{uint8(n[0]), uint8(n[1]), uint8(n[2]), 255}
	})
	f := pbrFrame(t, 16, 0, wall(metal, 0))
	// Slopes with a deviation s are a lobe with α² = 2s², whose peak shows 1/(4α²) of a light.
	f.Model.Lights = []mesh.Light{{Direction: vec{0, 0, -1}, Color: [3]float32{1, 1, 1}, Intensity: math.Pi * 4 * tilt * tilt}}
	picture := draw(t, f)
	for i := range 256 {
		if got := srgb.Linear(picture.NRGBAAt(i%16, i/16))[0]; got < 0.38 || got > 0.65 {
			t.Fatalf("pixel %d shows %.3f, want about 0.5", i, got)
		}
	}
}

func TestATinyHighlightKeepsItsLightAsItMoves(t *testing.T) {
	mirror := paint(1, 1, 1, 1)
	mirror.Metallic, mirror.Roughness = 1, 0
	least, most := math.Inf(1), 0.0
	for step := range 5 {
		f := pbrFrame(t, 32, 0, ball(mirror, vec{float64(step) / 128, 1.0 / 32, 0}, 0.5, 24))
		f.Model.Lights = []mesh.Light{{Direction: vec{0, 0, -1}, Color: [3]float32{1, 1, 1}, Intensity: 0.05}}
		picture, sum := draw(t, f), 0.0
		for i := range 32 * 32 {
			sum += float64(srgb.Linear(picture.NRGBAAt(i%32, i/32))[0])
		}
		least, most = min(least, sum), max(most, sum)
	}
	// A mirror ball with a radius of 8 pixels sends the camera 8²/4 times the light's intensity.
	if want := 0.05 * 16; least < 0.7*want || most > 1.3*want {
		t.Errorf("the highlight holds from %.2f to %.2f, want %.2f", least, most, want)
	}
}
