package look

import (
	"fmt"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

func glassOf(r, g, b float32) *mesh.Material {
	m := paint(r, g, b, 1)
	m.Roughness, m.Transmission = 0, 1
	m.StandInForGlass()
	return m
}

func glowing(r, g, b, alpha float32) *mesh.Material {
	m := paint(0, 0, 0, alpha)
	m.Specular, m.Emissive = 0, [3]float32{r, g, b}
	return m
}

func TestGlassShowsLinearLight(t *testing.T) {
	// What is behind is brighter than the display, and must not be limited before the glass dims it.
	f := pbrFrame(t, 8, 0.5, wall(glassOf(0.1, 0.2, 1), 0), wall(glowing(6, 1, 0, 1), -1))
	f.Samples = 4
	for _, x := range []int{2, 3} { // a whole pixel, and one on the diagonal
		got := draw(t, f).NRGBAAt(x, 4)
		expectLinear(t, "through tinted glass", got, vec{0.6, 0.2, 0}.Scale(0.96).Add(evenly(0.04*0.5)))
		if got.A != 255 {
			t.Errorf("alpha is %d", got.A)
		}
	}
}

func TestGlassOverABackground(t *testing.T) {
	f := pbrFrame(t, 8, 2, wall(glassOf(1, 0.5, 0.25), 0))
	f.Samples, f.Background = 4, color.NRGBA{200, 150, 100, 255}
	page := srgb.Linear(f.Background)
	for _, x := range []int{2, 3} {
		want := vec{float64(page[0]), float64(page[1]) / 2, float64(page[2]) / 4}.Scale(0.96).Add(evenly(0.08))
		expectLinear(t, "an opaque one", draw(t, f).NRGBAAt(x, 4), want)
	}

	// Over a transparent one, clear glass is as opaque as it reflects, or as its highlight is bright.
	for radiance, alpha := range map[float64]float64{0: 0.04, 0.5: 0.04, 10: 0.4, 100: 1} {
		got := draw(t, pbrFrame(t, 8, radiance, wall(glassOf(1, 1, 1), 0))).NRGBAAt(2, 4)
		expectLinear(t, fmt.Sprint("a reflection of ", radiance), got, evenly(0.04*radiance/alpha))
		if math.Abs(float64(got.A)-255*alpha) > 1 {
			t.Errorf("under %v, alpha is %d, want %.0f", radiance, got.A, 255*alpha)
		}
	}
}

func TestWhatLiesBeforeAndBehindGlass(t *testing.T) {
	back := wall(glowing(0, 0, 0.5, 1), -1)
	for name, c := range map[string]struct {
		more *mesh.Mesh
		want vec
	}{
		"a blended sheet behind":   {wall(glowing(1, 0, 0, 0.5), -0.5), vec{0.5, 0, 0.25}.Scale(0.96)},
		"a blended sheet in front": {wall(glowing(1, 0, 0, 0.5), 0.5), vec{0.5, 0, 0.25 * 0.96}},
		"grey glass behind":        {wall(glassOf(0.5, 0.5, 0.5), -0.5), vec{0, 0, 0.25 * 0.96 * 0.96}},
	} {
		f := pbrFrame(t, 8, 0, wall(glassOf(1, 1, 1), 0), back, c.more)
		expectLinear(t, name, draw(t, f).NRGBAAt(2, 4), c.want)
	}
}

// edgeThrough returns, for each channel, where a glowing half-plane seems to end behind a slab that is turned by 45
// degrees, and over how many pixels it fades.
func edgeThrough(t *testing.T, glass *mesh.Material, scale float64) (edges vec, fade int) {
	const side = 200
	glass.Specular = 0
	f := pbrFrame(t, side, 0,
		quad(glass, vec{}, vec{1, 0, -1}.Scale(1/scale), vec{0, 1 / scale, 0}), wall(glowing(0, 0, 0, 1), -3),
		quad(glowing(1, 1, 1, 1), vec{-1, 0, -2}, vec{1, 0, 0}, vec{0, 1, 0}))
	f.Model.Instances[0].Matrix = camtrans.Scaling(evenly(scale))
	picture := draw(t, f)
	for x := range side {
		pixel := srgb.Linear(picture.NRGBAAt(x, side/2))
		edges = edges.Add(camtrans.Widen([3]float32(pixel[:])).Scale(2.0 / side))
		if pixel[1] > 0.1 && pixel[1] < 0.9 {
			fade++
		}
	}
	return edges.Sub(evenly(1)), fade
}

func TestRefractionFollowsSnellsLaw(t *testing.T) {
	for _, dispersion := range []float32{0, 10} {
		glass := glassOf(1, 1, 1)
		glass.IOR, glass.Thickness, glass.Dispersion = 1.6, 0.25, dispersion
		got, _ := edgeThrough(t, glass, 2)
		for channel := range got {
			ior := 1.6 + float64(channel-1)*0.6*0.025*float64(dispersion)
			want := 0.5 * math.Sin(math.Pi/4-math.Asin(math.Sin(math.Pi/4)/ior))
			if math.Abs(got[channel]-want) > 0.001 {
				t.Errorf("index %.2f moves the edge by %.4f, want %.4f", ior, got[channel], want)
			}
		}
	}
}

func TestRoughGlassBlursInPlace(t *testing.T) {
	last := -1
	for _, roughness := range []float32{0, 0.3, 0.6} {
		glass := glassOf(1, 1, 1)
		glass.Roughness = roughness
		edges, fade := edgeThrough(t, glass, 1)
		if fade <= last || roughness == 0 && fade > 0 || math.Abs(edges[1]) > 0.01 {
			t.Errorf("at roughness %v the edge is at %.3f, and fades over %d pixels", roughness, edges[1], fade)
		}
		last = fade
	}
}

func TestABlendedHighlightKeepsItsLight(t *testing.T) {
	f := pbrFrame(t, 8, 0, wall(glowing(3, 3, 3, 0.25), 0), wall(glowing(0, 0, 0, 1), -1))
	expectLinear(t, "a quarter of 3", draw(t, f).NRGBAAt(2, 4), evenly(0.75))
}
