package render_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/mesh"
)

// gradedCorners make a panel's red rise from left to right, and its green from bottom to top.
var gradedCorners = [][4]float32{{0, 0, 0.5, 1}, {1, 0, 0.5, 1}, {1, 1, 0.5, 1}, {0, 1, 0.5, 1}}

func TestClippedFloorShowsWhatEachRayMeets(t *testing.T) {
	floor := panel(nil, xyz{}, xyz{1, 0, 0}, xyz{0, 0, -1})
	floor.Colors.Values = gradedCorners
	for _, fov := range []float64{0, 35} {
		for _, planes := range [][2]float64{{3.3, 10}, {1, 4}, {3.3, 4}} {
			p := probeOf(48, floor)
			p.eye, p.fov, p.near, p.far = xyz{0.7, 2, 3}, fov, planes[0], planes[1]
			wantPixels(t, p, func(x, y int) (linearRGBA, bool) {
				at, depth := p.onPlane(x, y, 1)
				inside := min(1-math.Abs(at[0]), 1-math.Abs(at[2]), depth-p.near, p.far-depth)
				if inside < 0 {
					return linearRGBA{}, inside < -0.002
				}
				return linearRGBA{(1 + at[0]) / 2, (1 - at[2]) / 2, 0.5, 1}, inside > 0.002
			})
		}
	}
}

func TestViewportPlacesAndBoundsThePicture(t *testing.T) {
	// The panel is twice as large as the view, so only the viewport's edges can stop it.
	m := panel(nil, xyz{}, xyz{2, 0, 0}, xyz{0, 2, 0})
	m.Colors.Values = gradedCorners
	p := probeOf(16, m)
	p.viewport, p.background = image.Rect(3, 6, 13, 11), color.NRGBA{10, 20, 30, 255}
	wantPixels(t, p, func(x, y int) (linearRGBA, bool) {
		if !image.Pt(x, y).In(p.viewport) {
			return linearColor(p.background), true
		}
		return linearRGBA{0.25 + (float64(x)-2.5)/20, 0.75 - (float64(y)-5.5)/10, 0.5, 1}, true
	})
}

// The edges below run through the middle of the centre pixel, so half of its samples lie on each side.
func TestSamplesOfOnePixelBlendEachOnTheirOwn(t *testing.T) {
	half := func(material *mesh.Material, side, z float64) *mesh.Mesh {
		return panel(material, xyz{side / 2, 0, z}, xyz{0.5, 0, 0}, xyz{0, 1, 0})
	}
	red, blue, green := tinted(1, 0, 0, 0.6), tinted(0, 0, 1, 0.6), tinted(0, 1, 0, 1)
	sideBySide := linearRGBA{0.3 / 0.8, 0.5 / 0.8, 0, 0.8}
	for name, c := range map[string]struct {
		meshes []*mesh.Mesh
		want   linearRGBA
	}{
		"panes that cross": {
			[]*mesh.Mesh{tiltedPanel(red, xyz{1, 0, 1}), tiltedPanel(blue, xyz{-1, 0, 1}), fullPanel(green, -2)},
			linearRGBA{(0.6 + 0.4*0.6) / 2, 0.4 * 0.4, (0.6 + 0.4*0.6) / 2, 1},
		},
		"a pane's edge":            {[]*mesh.Mesh{half(red, 1, 0), fullPanel(green, -1)}, linearRGBA{0.3, 0.7, 0, 1}},
		"a pane beside a solid":    {[]*mesh.Mesh{half(red, 1, 0), half(green, -1, -1)}, sideBySide},
		"a pane over a solid":      {[]*mesh.Mesh{half(red, -1, 0), half(green, -1, -1)}, linearRGBA{0.6, 0.4, 0, 0.5}},
		"a solid hides half of it": {[]*mesh.Mesh{fullPanel(red, 0), half(green, 1, 1)}, sideBySide},
	} {
		t.Run(name, func(t *testing.T) {
			for _, samples := range []int{4, 8} {
				// The panels' diagonals are moved off the centre pixel.
				p := probeOf(9, c.meshes...)
				for i := range p.instances {
					p.instances[i].Matrix[1][3] = 0.6
				}
				p.samples = samples
				wantLinear(t, samples, p.centre(t), c.want)
			}
		})
	}
}

func TestCutoutEdgesAreAntiAliased(t *testing.T) {
	material := tinted(1, 1, 1, 1)
	material.Alpha = mesh.Cutout
	for _, alphas := range [][4]float32{{0, 1, 1, 0}, {0, 0, 1, 1}} {
		m := fullPanel(material, 0)
		for _, alpha := range alphas {
			m.Colors.Values = append(m.Colors.Values, [4]float32{1, 1, 1, alpha})
		}
		for _, samples := range []int{4, 8, 16} {
			p := probeOf(5, m)
			p.samples = samples
			picture := p.picture(t)
			wantLinear(t, "below the cutoff", picture.NRGBAAt(1, 3), linearRGBA{})
			wantLinear(t, "on the cut", picture.NRGBAAt(2, 2), linearRGBA{1, 1, 1, 0.5})
			wantLinear(t, "above the cutoff", picture.NRGBAAt(3, 1), linearRGBA{1, 1, 1, 1})
		}
	}
}
