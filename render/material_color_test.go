package render_test

import (
	"image/color"
	"testing"

	"softrender/internal/mesh"
)

func allCorners[T any](value T) []T { return []T{value, value, value, value} }

func TestBaseColorIsFactorTimesMapTimesVertexColor(t *testing.T) {
	material := tinted(0.9, 0.7, 0.5, 0.8)
	material.BaseMap, material.OpacityMap = solidMap(200, 150, 220, 204), solidMap(10, 20, 30, 153)
	m := fullPanel(material, 0)
	m.Colors.Values = allCorners([4]float32{0.5, 0.8, 0.6, 0.75})
	want := linearRGBA{
		0.9 * linearOf(200) * 0.5, 0.7 * linearOf(150) * 0.8, 0.5 * linearOf(220) * 0.6, 0.8 * 0.8 * 0.6 * 0.75,
	}
	wantLinear(t, "unlit", probeOf(5, m).centre(t), want)

	product := tinted(float32(want[0]), float32(want[1]), float32(want[2]), float32(want[3]))
	for _, shading := range []string{"studio", "lambert"} {
		p, same := probeOf(5, m), probeOf(5, fullPanel(product, 0))
		without := probeOf(5, fullPanel(tinted(1, 1, 1, 1), 0))
		p.shading, same.shading, without.shading = shading, shading, shading
		wantEquivalent(t, p, same, without)
	}
}

func TestVertexColorsAreInterpolatedInLinearLight(t *testing.T) {
	material := mesh.NewMaterial("")
	material.Alpha = mesh.Blend
	byVertex, byCorner := fullPanel(material, 0), fullPanel(material, 0)
	c := [][4]float32{{0, 0, 0.5, 0.5}, {1, 0, 0.5, 1}, {1, 1, 0.5, 1}, {0, 1, 0.5, 0.5}}
	byVertex.Colors.Values = c
	byCorner.Colors.Values = [][4]float32{c[3], c[2], c[1], c[0]}
	byCorner.Colors.Corners = [][3]uint32{{3, 2, 1}, {3, 1, 0}}
	for _, m := range []*mesh.Mesh{byVertex, byCorner} {
		wantPixels(t, probeOf(8, m), func(x, y int) (linearRGBA, bool) {
			right, up := (float64(x)+0.5)/8, 1-(float64(y)+0.5)/8
			return linearRGBA{right, up, 0.5, 0.5 + right/2}, true
		})
	}
}

// Each source of alpha is tried alone, because a surface that seems to have none takes the solid path.
func TestAlphaModesReadEverySourceOfAlpha(t *testing.T) {
	for name, lower := range map[string]func(*mesh.Material, *mesh.Mesh){
		"factor":      func(m *mesh.Material, _ *mesh.Mesh) { m.BaseColor[3] = 0.4 },
		"base map":    func(m *mesh.Material, _ *mesh.Mesh) { m.BaseMap = solidMap(255, 255, 255, 102) },
		"opacity map": func(m *mesh.Material, _ *mesh.Mesh) { m.OpacityMap = solidMap(250, 0, 200, 102) },
		"vertices":    func(_ *mesh.Material, m *mesh.Mesh) { m.Colors.Values = allCorners([4]float32{1, 1, 1, 0.4}) },
	} {
		for _, c := range []struct {
			what   string
			mode   mesh.AlphaMode
			cutoff float32
			share  float64
		}{
			{"opaque", mesh.Opaque, 0.5, 1},
			{"blended", mesh.Blend, 0.5, 0.4},
			{"cut out", mesh.Cutout, 0.41, 0},
			{"kept", mesh.Cutout, 0.39, 1},
		} {
			material := tinted(1, 0, 0, 1)
			material.Alpha, material.AlphaCutoff = c.mode, c.cutoff
			m := fullPanel(material, 0)
			lower(material, m)
			for _, samples := range []int{1, 8} {
				p := probeOf(5, m, fullPanel(tinted(0, 0, 1, 1), -1))
				p.samples = samples
				wantLinear(t, name+", "+c.what, p.centre(t), linearRGBA{c.share, 0, 1 - c.share, 1})
			}
		}
	}
}

func TestAlphaCutoffAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		alpha, cutoff float32
		kept          float64
	}{{0.5, 0.5, 1}, {0, 0, 1}, {1, 1, 1}, {1, 1.5, 0}} {
		material := tinted(1, 1, 1, c.alpha)
		material.Alpha, material.AlphaCutoff = mesh.Cutout, c.cutoff
		wantLinear(t, c, probeOf(5, fullPanel(material, 0)).centre(t), linearRGBA{c.kept, c.kept, c.kept, c.kept})
	}
}

func TestUnlitMaterialIgnoresLightsAndToneMap(t *testing.T) {
	material := tinted(1, 0.5, 0.02, 1)
	material.Unlit, material.Emissive = true, [3]float32{0, 0.3, 0.3}
	p := studioProbe(tiltedPanel(material, xyz{1, 1, 1}))
	p.exposure = 2
	wantLinear(t, "unlit", p.centre(t), linearRGBA{1, 0.5, 0.02, 1})
}

func TestSurfaceWithoutMaterialTakesVertexColorsOrElseTheChosenColor(t *testing.T) {
	p := probeOf(5, fullPanel(nil, 0))
	p.color = color.NRGBA{200, 100, 50, 153}
	wantLinear(t, "the chosen colour", p.centre(t), linearColor(p.color))
	p.instances[0].Mesh.Colors.Values = allCorners([4]float32{0.1, 0.5, 0.9, 1})
	wantLinear(t, "vertex colours", p.centre(t), linearRGBA{0.1, 0.5, 0.9, 1})
}

func TestPartsAndInstancesChooseTheMaterial(t *testing.T) {
	m := fullPanel(nil, 0)
	m.TriangleParts = []mesh.Part{{End: 1, Material: tinted(1, 0, 0, 1)}, {End: 2, Material: tinted(0, 1, 0, 0.6)}}
	m.Colors.Values = allCorners([4]float32{0.5, 0.5, 0.5, 1})
	p := probeOf(4, m)
	wantLinear(t, "first part", p.picture(t).NRGBAAt(3, 3), linearRGBA{0.5, 0, 0, 1})
	wantLinear(t, "second part", p.picture(t).NRGBAAt(0, 0), linearRGBA{0, 0.5, 0, 0.6})
	p.instances[0].Material = tinted(0.2, 0.3, 0.8, 1)
	wantPixels(t, p, func(_, _ int) (linearRGBA, bool) { return linearRGBA{0.2, 0.3, 0.8, 1}, true })
}

func TestSingleSidedHidesTheBackUnlessCullingIsChosen(t *testing.T) {
	for _, c := range []struct {
		single      bool
		cull        string
		front, back bool
	}{
		{false, "", true, true}, {true, "", true, false}, {true, "none", true, true},
		{false, "back", true, false}, {true, "front", false, true},
	} {
		for _, alpha := range []float32{1, 0.5} {
			// A mirroring matrix reverses the winding on the screen, but not which side is the front.
			for _, mirror := range []float64{1, -1} {
				material := tinted(1, 1, 1, alpha)
				material.SingleSided = c.single
				p := probeOf(5, fullPanel(material, 0))
				p.cull, p.instances[0].Matrix[0][0] = c.cull, mirror
				front := p.centre(t).A > 0
				p.eye = xyz{0, 0, -5}
				if back := p.centre(t).A > 0; front != c.front || back != c.back {
					t.Errorf("%+v, alpha %v, mirror %v: front %v, back %v", c, alpha, mirror, front, back)
				}
			}
		}
	}
}
