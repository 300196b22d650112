package look

import (
	"image/color"
	"slices"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/shade"
)

// Three lights may share one kernel. A fourth that gives no light makes each take its own, and must change nothing.
func TestThreeLightsShowWhatEachAloneWould(t *testing.T) {
	mapped, glowing := paint(1, 1, 1, 1), paint(0.2, 0.5, 0.9, 1)
	mapped.BaseMap, glowing.Emissive, glowing.Metallic = noiseMap(8), [3]float32{0.1, 0, 0}, 0.4
	coloured := ball(paint(1, 1, 1, 1), vec{0.5, 0.5, 0}, 0.4, 8)
	for i := range coloured.Positions {
		coloured.Colors.Values = append(coloured.Colors.Values, [4]float32{float32(i % 2), 0.5, 0.1, 1})
	}
	meshes := []*mesh.Mesh{
		coloured, ball(nil, vec{-0.5, 0.5, 0}, 0.4, 8), ball(mapped, vec{-0.5, -0.5, 0}, 0.4, 8),
		ball(glowing, vec{0.5, -0.5, 0}, 0.4, 8),
	}
	for _, point := range []bool{false, true} {
		f := frameOf(64, meshes...)
		f.Shading, f.Samples, f.Lights = shade.Studio, 4, []Light{
			{Vector: vec{1, 1, 1}, Color: white, Intensity: 0.6},
			{Vector: vec{-1, 0, 2}, Color: color.NRGBA{255, 128, 0, 255}, Intensity: 0.5, Point: point},
			{Vector: vec{0, -1, 0.2}, Color: white, Intensity: 0.3},
		}
		together := draw(t, f)
		f.Lights = append(f.Lights, Light{Vector: vec{0, 0, 1}, Color: white})
		if !samePicture(together, draw(t, f)) {
			t.Errorf("the pictures differ; with a point light: %v", point)
		}
	}
}

// White vertex colours keep a mesh off the short cuts for Lambert's light, and must change nothing.
func TestLambertsShortCutsShowWhatTheLongWayWould(t *testing.T) {
	for _, side := range []int{4, 256} {
		for _, bent := range []bool{false, true} {
			material := paint(0.9, 0.8, 1, 1)
			material.BaseMap = noiseMap(side)
			slope := func(u, v float64) vec { return vec{2*u - 1, 2*v - 1, u / 2} }
			m, whitened := sheet(6, 6, material, slope), sheet(6, 6, material, slope)
			m.Normals.Values = slices.Repeat([][3]float32{{-0.6, 0, 0.8}}, len(m.Positions))
			if bent {
				m.Normals.Values[len(m.Positions)/2] = [3]float32{0, 0.6, 0.8}
			}
			whitened.Normals, whitened.Colors.Values = m.Normals, slices.Repeat([][4]float32{{1, 1, 1, 1}}, len(m.Positions))
			short, long := frameOf(100, m), frameOf(100, whitened)
			short.Shading, long.Shading = shade.Lambert, shade.Lambert
			if !samePicture(draw(t, short), draw(t, long)) {
				t.Errorf("the pictures differ for a map of %d texels; with a bent normal: %v", side, bent)
			}
		}
	}
}
