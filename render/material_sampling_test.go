package render_test

import (
	"fmt"
	"image/color"
	"math"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// motleyMap has 4x4 texels, no two alike.
func motleyMap() *mesh.Map {
	return mapOf(4, 4, func(x, y int) color.NRGBA {
		return color.NRGBA{uint8(60 + 60*x), uint8(70 + 55*y), uint8(80 + (x+4*y)*7%16*11), 255}
	})
}

func wrappedIndex(i, size int, wrap texture.Wrap) int {
	switch wrap {
	case texture.Clamp:
		return min(max(i, 0), size-1)
	case texture.Mirror:
		i = wrappedIndex(i, 2*size, texture.Repeat)
		return min(i, 2*size-1-i)
	default:
		return (i%size + size) % size
	}
}

// magnified samples a colour map as the OpenGL specification does, in float64.
func magnified(use *mesh.Map, u, v float64) (sum linearRGBA) {
	size := use.Image.Pixels.Rect.Size()
	texel := func(x, y float64) linearRGBA {
		column, row := wrappedIndex(int(x), size.X, use.WrapU), wrappedIndex(int(y), size.Y, use.WrapV)
		return linearColor(use.Image.Pixels.NRGBAAt(column, row))
	}
	along := func(row [3]float32) float64 { return float64(row[0])*u + float64(row[1])*v + float64(row[2]) }
	x, y := along(use.Transform[0])*float64(size.X), along(use.Transform[1])*float64(size.Y)
	if use.Nearest {
		return texel(math.Floor(x), math.Floor(y))
	}
	for corner := range 4 {
		column, row := math.Floor(x-0.5)+float64(corner%2), math.Floor(y-0.5)+float64(corner/2)
		weight := (1 - math.Abs(x-0.5-column)) * (1 - math.Abs(y-0.5-row))
		for i, value := range texel(column, row) {
			sum[i] += weight * value
		}
	}
	return sum
}

func baseMapped(use *mesh.Map) *mesh.Material {
	material := mesh.NewMaterial("")
	material.BaseMap = use
	return material
}

func wantMagnified(t *testing.T, use *mesh.Map) {
	t.Helper()
	const side = 32
	wantPixels(t, probeOf(side, fullPanel(baseMapped(use), 0)), func(x, y int) (linearRGBA, bool) {
		return magnified(use, (float64(x)+0.5)/side, (float64(y)+0.5)/side), true
	})
}

func TestMapIsMagnifiedByItsFilter(t *testing.T) {
	for _, nearest := range []bool{false, true} {
		use := motleyMap()
		use.Nearest = nearest
		t.Run(fmt.Sprint("nearest=", nearest), func(t *testing.T) { wantMagnified(t, use) })
	}
}

func TestMapTransformMovesTheImage(t *testing.T) {
	for name, transform := range map[string][2][3]float32{
		"offset u": {{1, 0, 0.25}, {0, 1, 0}},
		"offset v": {{1, 0, 0}, {0, 1, -0.375}},
		"scale":    {{2, 0, 0}, {0, 0.5, 0}},
		"shear u":  {{1, 0.5, 0}, {0, 1, 0}},
		"shear v":  {{1, 0, 0}, {0.5, 1, 0}},
		"turn":     {{0.75, 0.5, 0.125}, {-0.5, 0.75, 0.25}},
	} {
		use := motleyMap()
		use.Transform = transform
		t.Run(name, func(t *testing.T) { wantMagnified(t, use) })
	}
}

func TestMapWrapsEachAxisItsOwnWay(t *testing.T) {
	// All uses share one image, which keeps a mip chain for each pair of modes.
	shared := motleyMap()
	for i := range 18 {
		use := *shared
		use.WrapU, use.WrapV, use.Nearest = texture.Wrap(i%3), texture.Wrap(i/3%3), i >= 9
		use.Transform = [2][3]float32{{4, 0, -1.5}, {0, 4, -1.5}}
		t.Run(fmt.Sprint(use.WrapU, use.WrapV, use.Nearest), func(t *testing.T) { wantMagnified(t, &use) })
	}
}

func TestMapReadsItsOwnUVSet(t *testing.T) {
	// The opacity map reads the first set in the same batch as the base map reads the second.
	material := baseMapped(motleyMap())
	material.BaseMap.UVSet, material.Alpha = 1, mesh.Blend
	material.OpacityMap = mapOf(2, 1, func(x, _ int) color.NRGBA { return color.NRGBA{A: uint8(255 - 102*x)} })
	material.OpacityMap.Nearest = true
	m := fullPanel(material, 0)
	m.UVs[1].Values = [][2]float32{{0, 0}, {0, 1}, {1, 0}, {1, 1}}
	m.UVs[1].Corners = [][3]uint32{{2, 3, 1}, {2, 1, 0}} // the first set with u and v exchanged
	wantPixels(t, probeOf(8, m), func(x, y int) (linearRGBA, bool) {
		want := magnified(material.BaseMap, (float64(y)+0.5)/8, (float64(x)+0.5)/8)
		want[3] = 1 - 0.4*float64(x/4)
		return want, true
	})
}

func TestMapWithoutItsUVSetIsLeftOut(t *testing.T) {
	material := tinted(0.2, 0.4, 0.6, 1)
	material.BaseMap = solidMap(10, 10, 10, 255)
	material.BaseMap.UVSet = 1
	wantLinear(t, "the factor alone", probeOf(5, fullPanel(material, 0)).centre(t), linearRGBA{0.2, 0.4, 0.6, 1})
}

// Stripes four texels wide keep their contrast down to mip level 2, and are grey from level 3 on.
// Between the two, the contrast left says which level was read.
func TestMapIsMinifiedAtTheLevelOfItsLongerAxis(t *testing.T) {
	for _, c := range []struct {
		name           string
		shading        string
		across, down   float32
		contrast       float64
		nearestTexture bool
	}{
		{name: "level 2", across: 4, down: 4, contrast: 1},
		{name: "level 3", across: 8, down: 1},
		{name: "level 3 by the other axis", across: 1, down: 8},
		{name: "level 2.5", across: 4, down: 4 * math.Sqrt2, contrast: 0.5},
		{name: "studio is half a level sharper", shading: "studio", across: 4, down: 8, contrast: 0.5},
		{name: "nearest only magnifies", across: 8, down: 8, nearestTexture: true},
	} {
		use := mapOf(64, 64, func(x, _ int) color.NRGBA { return color.NRGBA{uint8(255 * (x / 4 % 2)), 0, 0, 255} })
		use.Transform, use.Nearest = [2][3]float32{{c.across / 4, 0, 0}, {0, c.down / 4, 0}}, c.nearestTexture
		material := baseMapped(use)
		material.Unlit = true
		p := probeOf(16, fullPanel(material, 0))
		p.shading = c.shading
		picture := p.picture(t)
		for x := range p.side {
			got, want := linearOf(picture.NRGBAAt(x, 7).R), 0.5+c.contrast*(float64(x%2)-0.5)
			if math.Abs(got-want) > 0.025 {
				t.Fatalf("%s: column %d is %.3f in linear light, want %.3f", c.name, x, got, want)
			}
		}
	}
}
