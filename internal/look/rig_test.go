package look

import (
	"image/color"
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
