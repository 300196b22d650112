package render_test

import (
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func segment(material *mesh.Material, from, to xyz) *mesh.Mesh {
	return &mesh.Mesh{
		Positions: [][3]float32{from.Narrow(), to.Narrow()},
		Lines:     [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1, Material: material}},
	}
}

func dot(at xyz) *mesh.Mesh {
	return &mesh.Mesh{Positions: [][3]float32{at.Narrow()}, Points: []uint32{0}, PointParts: []mesh.Part{{End: 1}}}
}

func TestLineIsARectangleWithSquareEndsAndGradedColor(t *testing.T) {
	// The line lies in a slanted surface that comes first, and must hide none of it.
	line := segment(tinted(1, 0.5, 1, 1), xyz{-0.5, 0, 0}, xyz{0.5, 0, 0})
	line.Colors.Values = [][4]float32{{0, 1, 0, 1}, {1, 1, 0, 1}}
	surface := panel(tinted(0, 0, 1, 1), xyz{}, xyz{1, 0, 0}, xyz{0, 1, 1})
	p := probeOf(20, surface, line)
	p.lineWidth = 4
	wantPixels(t, p, func(x, y int) (linearRGBA, bool) {
		if x < 3 || x >= 17 || y < 8 || y >= 12 {
			return linearRGBA{0, 0, 1, 1}, true
		}
		return linearRGBA{min(max((float64(x)-4.5)/10, 0), 1), 0.5, 0, 1}, true
	})
	p.instances[1].Material = tinted(0.2, 0.4, 0.6, 1)
	wantLinear(t, "the instance's material", p.centre(t), linearRGBA{0.2, 0.4, 0.6, 1})
}

func TestDefaultLineIsAPixelAndAQuarterWide(t *testing.T) {
	p := probeOf(20, segment(nil, xyz{-2, 0.003, 0}, xyz{2, 0.003, 0}))
	p.samples = 16
	picture, width := p.picture(t), 0.0
	for y := range p.side {
		width += float64(picture.NRGBAAt(10, y).A) / 255
	}
	if math.Abs(width-1.25) > 0.01 {
		t.Errorf("the line is %.3f pixels wide", width)
	}
}

func TestPointsShowHoweverSmallButNotBeyondTheClipPlanes(t *testing.T) {
	for z, shows := range map[float64]bool{0: true, 1.2: false, -1.2: false} {
		// The point lies on the corner of four pixels, as far from any sample as it can be.
		p := probeOf(4, dot(xyz{0, 0, z}))
		p.pointSize, p.near, p.far = 0.1, 4, 6
		if got := p.centre(t); (got.A > 0) != shows {
			t.Errorf("a point at z = %v gives %v", z, got)
		}
	}
}

func TestPlainPointsAreDimmedByNormalOrDepth(t *testing.T) {
	p := studioProbe(dot(xyz{-0.4, 0, 0.3}), dot(xyz{0.4, 0, -0.3}))
	grey := func(level float64) linearRGBA { return linearRGBA{level, level, level, 1} }
	wantLinear(t, "nearer", p.colorAt(t, xyz{-0.4, 0, 0}), grey(0.36+0.7*0.3))
	wantLinear(t, "farther", p.colorAt(t, xyz{0.4, 0, 0}), grey(0.36-0.7*0.3))
	p.instances[0].Mesh.Normals.Values = [][3]float32{{0, 1, 0}}
	wantLinear(t, "facing up, under the key light", p.colorAt(t, xyz{-0.4, 0, 0}), grey(0.15+0.75*0.64))
}

// hinge is two panels that meet along the y axis, each with its own vertices, and reach out to left and right.
func hinge(left, right, offset xyz) *mesh.Mesh {
	m := panel(nil, offset.Add(left.Scale(0.5)), left.Scale(-0.5), xyz{0, 0.8, 0})
	second := panel(nil, offset.Add(right.Scale(0.5)), right.Scale(0.5), xyz{0, 0.8, 0})
	m.Positions = append(m.Positions, second.Positions...)
	m.Triangles, m.UVs[0].Values = append(m.Triangles, [3]uint32{4, 5, 6}, [3]uint32{4, 6, 7}), nil
	m.TriangleParts[0].End = 4
	return m
}

var probeInk = color.NRGBA{200, 30, 90, 255}

func TestEdgesMarkFoldsOf35DegreesButNotSeams(t *testing.T) {
	for degrees, want := range map[float64]color.NRGBA{0: probeWhite, 34: probeWhite, 36: probeInk} {
		drop := -0.75 * math.Tan(degrees*math.Pi/180)
		p := probeOf(41, hinge(xyz{-0.75, 0, 0}, xyz{0.75, 0, drop}, xyz{}))
		p.edges, p.edgeColor = true, probeInk
		wantLinear(t, degrees, p.centre(t), linearColor(want))
	}
}

func TestSilhouetteDependsOnWhereTheEyeIs(t *testing.T) {
	// The fold is too slight for a crease, and far from the mesh's own origin.
	offset := xyz{64, 0, 0}
	p := probeOf(41, hinge(xyz{-0.125, 0, 0.75}, xyz{-0.125, 0, -0.75}, offset))
	p.instances[0].Matrix = camtrans.Translation(offset.Negated())
	p.fov, p.edges, p.edgeColor = 25, true, probeInk
	wantLinear(t, "side-on", p.centre(t), linearColor(probeInk))
	p.eye = xyz{5, 0, 0}
	wantLinear(t, "head-on", p.centre(t), linearColor(probeWhite))
}

func TestWireframeHasTheEdgeColor(t *testing.T) {
	p := probeOf(21, fullPanel(nil, 0))
	p.wireframed, p.edgeColor, p.lineWidth = true, probeInk, 3
	wantLinear(t, "on the diagonal", p.centre(t), linearColor(probeInk))
}
