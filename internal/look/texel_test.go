package look

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/texture"
)

func patternMap(side int, at func(x, y int) color.NRGBA) *mesh.Map {
	pixels := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		pixels.SetNRGBA(i%side, i/side, at(i%side, i/side))
	}
	return mesh.NewMap(texture.New(pixels))
}

// netMap has threads two texels wide in every sixteen, which cover 1 - (14/16)² of it.
func netMap(thread, hole color.NRGBA) *mesh.Map {
	return patternMap(256, func(x, y int) color.NRGBA {
		if x%16 < 2 || y%16 < 2 {
			return thread
		}
		return hole
	})
}

func fullQuad(material *mesh.Material) *mesh.Mesh {
	return quad(material, vec{}, vec{1, 0, 0}, vec{0, 1, 0})
}

func TestFineCutoutsKeepTheirArea(t *testing.T) {
	const threads = 1 - 14.0*14/(16*16)
	net, sieve := paint(1, 1, 1, 1), paint(1, 1, 1, 1)
	net.Alpha, net.BaseMap = mesh.Cutout, netMap(white, color.NRGBA{})
	sieve.Alpha, sieve.OpacityMap = mesh.Cutout, netMap(color.NRGBA{}, white)
	for material, want := range map[*mesh.Material]float64{net: threads, sieve: 1 - threads} {
		for _, side := range []int{19, 45, 90, 300} {
			for _, samples := range []int{1, 4, 16} {
				f := frameOf(side, fullQuad(material))
				f.Samples = samples
				total := 0.0
				for i, level := range draw(t, f).Pix {
					if i%4 == 3 {
						total += float64(level) / 255
					}
				}
				if got := total / float64(side*side); math.Abs(got-want) > 0.025 {
					t.Errorf("at %d pixels and %d samples it covers %.3f, want %.3f", side, samples, got, want)
				}
			}
		}
	}
}

func TestTransparentTexelsAddNoColour(t *testing.T) {
	blended, cut, masked := paint(1, 1, 1, 1), paint(1, 1, 1, 1), paint(1, 1, 1, 1)
	blended.Alpha, blended.BaseMap = mesh.Blend, netMap(white, color.NRGBA{})
	cut.Alpha, cut.BaseMap = mesh.Cutout, netMap(white, color.NRGBA{R: 255})
	masked.Alpha, masked.BaseMap, masked.OpacityMap = mesh.Blend, netMap(white, black), netMap(white, color.NRGBA{})
	for name, material := range map[string]*mesh.Material{"blended": blended, "cut": cut, "masked": masked} {
		for _, side := range []int{20, 100, 400} {
			f := frameOf(side, fullQuad(material))
			f.Background = white
			for i, level := range draw(t, f).Pix {
				if level < 254 {
					t.Fatalf("%s at %d pixels: white on white gives %d at pixel %d", name, side, level, i/4)
				}
			}
		}
	}
	// Where alpha means nothing, the colours under it are the surface's.
	opaque := paint(1, 1, 1, 1)
	opaque.BaseMap = blended.BaseMap
	const threads = 1 - 14.0*14/(16*16)
	expectLinear(t, "opaque", draw(t, frameOf(4, fullQuad(opaque))).NRGBAAt(1, 1), vec{threads, threads, threads})
}

func TestANearestSamplerStaysInItsAtlasCell(t *testing.T) {
	material := paint(1, 1, 1, 1)
	material.BaseMap = patternMap(64, func(x, y int) color.NRGBA {
		if x >= 20 && x < 36 && y >= 20 && y < 36 {
			return blue
		}
		return color.NRGBA{R: 255, A: 255}
	})
	use := material.BaseMap
	use.Transform = [2][3]float32{{0.25, 0, 20.0 / 64}, {0, 0.25, 20.0 / 64}}
	use.Nearest, use.NearestMinified, use.Mipmaps = true, true, mesh.NoMipmaps
	for _, side := range []int{9, 30, 200} {
		f := frameOf(side, fullQuad(material))
		f.lookFrom(vec{3, 1, 3}, 40)
		f.Samples, f.Background = 8, blue
		empty := frameOf(side)
		empty.Background = blue
		if off := differing(draw(t, f), draw(t, empty)); off > 0 {
			t.Errorf("at %d pixels, %d are not blue", side, off)
		}
	}
}

// A pixel spans 2.5 texels of stripes that are two texels wide, so the level of detail is 1.32. Level 1 has
// stripes of one texel, and level 2 is grey. The first pixel's centre is at texel 1.25.
func TestMinificationFilters(t *testing.T) {
	for name, c := range map[string]struct {
		nearest bool
		levels  mesh.Mipmaps
		want    float64
	}{
		"nearest":                 {true, mesh.NoMipmaps, 1},
		"linear":                  {false, mesh.NoMipmaps, 1},
		"nearest in one level":    {true, mesh.NearestMipmap, 1},
		"linear in one level":     {false, mesh.NearestMipmap, 0.875},
		"nearest in mixed levels": {true, mesh.MixedMipmaps, 1 - 0.5*(math.Log2(2.5)-1)},
	} {
		material := paint(1, 1, 1, 1)
		material.BaseMap = patternMap(40, func(x, _ int) color.NRGBA { return [2]color.NRGBA{white, black}[x/2%2] })
		material.BaseMap.NearestMinified, material.BaseMap.Mipmaps = c.nearest, c.levels
		picture := draw(t, frameOf(16, fullQuad(material)))
		expectLinear(t, name, picture.NRGBAAt(0, 8), vec{c.want, c.want, c.want})
		if c.levels == mesh.NoMipmaps {
			// The second pixel's centre is at texel 3.75, a quarter of the way from a black centre to a white one.
			want := map[bool]float64{true: 0, false: 0.25}[c.nearest]
			expectLinear(t, name, picture.NRGBAAt(1, 8), vec{want, want, want})
		}
	}
}

func TestStrokesShowTextureAndEmission(t *testing.T) {
	material := paint(0.5, 0.5, 0.5, 1)
	material.BaseMap = patternMap(2, func(x, _ int) color.NRGBA { return [2]color.NRGBA{{G: 255, A: 255}, blue}[x] })
	material.Emissive = [3]float32{0.25, 0, 0}
	f := frameOf(33, &mesh.Mesh{
		Positions: [][3]float32{{-1, 0, 0}, {1, 0, 0}, {0, 0.5, 0}},
		UVs:       [2]mesh.Attribute[[2]float32]{{Values: [][2]float32{{0.25, 0}, {0.75, 0}, {-0.25, 0}}}},
		Lines:     [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1, Material: material}},
		Points: []uint32{2}, PointParts: []mesh.Part{{End: 1, Material: material}},
	})
	f.LineWidth, f.PointSize, f.Shading = 3, 5, shade.Studio
	picture := draw(t, f)
	expectLinear(t, "the line's middle", picture.NRGBAAt(16, 16), vec{0.25, 0.25, 0.25})
	expectLinear(t, "the point", picture.NRGBAAt(f.pixelOf(vec{0, 0.5, 0})), vec{0.25, 0, 0.5})
	f.Shading = shade.Unlit
	expectLinear(t, "unlit", draw(t, f).NRGBAAt(16, 16), vec{0, 0.25, 0.25})
}
