package render_test

import (
	"math"
	"testing"

	"softrender/internal/mesh"
)

// The ground's shadow is three layers, of darkness 0.5, 0.4 and 0.3. Each fades with the square of the height,
// and the last reaches up to 0.9 of the model's longest side. A blur leaves half of each at a straight edge.
func TestGroundShadowHasItsDepthAndItsPlace(t *testing.T) {
	for _, alpha := range []float32{1, 0.2} {
		// The panels face down and are culled, so all of their shadow is in sight. The longest side is 1.
		material := tinted(1, 1, 1, alpha)
		material.SingleSided = true
		low, high := xyz{-0.5, 0, -0.3}, xyz{0.1, 0.45, 0.15}
		p := probeOf(201,
			panel(material, low, xyz{0.2, 0, 0}, xyz{0, 0, 0.2}), panel(material, high, xyz{0.2, 0, 0}, xyz{0, 0, 0.2}))
		p.eye, p.ground = xyz{0, 5, 1}, true
		picture := p.picture(t)
		const edge = 1 - 0.75*0.8*0.85
		for at, want := range map[xyz]float64{
			low: 1 - 0.5*0.6*0.7, {0.1, 0, 0.15}: 0.3 * 0.5 * 0.5, {-0.6, 0, 0.3}: 0, {0.2, 0, -0.4}: 0,
			{-0.7, 0, -0.3}: edge, {-0.3, 0, -0.3}: edge, {-0.5, 0, -0.5}: edge, {-0.5, 0, -0.1}: edge,
		} {
			tolerance := 0.01
			if want == edge {
				tolerance = 0.15 // the shadow changes by that much within one pixel
			}
			if got := float64(picture.NRGBAAt(p.pixelOf(at)).A) / 255; math.Abs(got-want) > tolerance {
				t.Errorf("alpha %v: the shadow at %v is %.3f, want %.3f", alpha, at, got, want)
			}
		}
		// The softest layer reaches out past every side.
		for _, beside := range []xyz{{-0.74, 0, -0.3}, {-0.5, 0, -0.54}} {
			if picture.NRGBAAt(p.pixelOf(beside)).A < 5 {
				t.Errorf("alpha %v: there is no shadow at %v", alpha, beside)
			}
		}
	}
}

func TestLinesCastAShadowOnTheGround(t *testing.T) {
	p := probeOf(101, segment(nil, xyz{-0.9, 0, -0.1}, xyz{0.9, 0, 0.1}))
	p.eye, p.ground = xyz{0, 5, 1}, true
	if got := p.colorAt(t, xyz{0, 0, 0.04}); got.A == 0 || got.R != 0 {
		t.Errorf("beside the line is %v", got)
	}
}

// opennessAcross returns, for each column, the share of the environment's light that ambient occlusion leaves.
func opennessAcross(t *testing.T, p probe) []float64 {
	t.Helper()
	p.shading, p.lights = "studio", []probeLight{{vector: xyz{0, 0, 1}}}
	open := p.picture(t)
	p.ao = true
	occluded, shares := p.picture(t), make([]float64, p.side)
	const rows, toneMapOffset = 16, 0.04
	for x := range shares {
		for y := (p.side - rows) / 2; y < (p.side+rows)/2; y++ {
			with, without := linearOf(occluded.NRGBAAt(x, y).G), linearOf(open.NRGBAAt(x, y).G)
			shares[x] += (with + toneMapOffset) / (without + toneMapOffset) / rows
		}
	}
	return shares
}

// groove is a right-angled valley along y, whose bounds have a diagonal of 1.8.
func groove(material *mesh.Material) []*mesh.Mesh {
	return []*mesh.Mesh{
		panel(material, xyz{-0.3, 0, 0.3}, xyz{0.3, 0, -0.3}, xyz{0, 0.6, 0}),
		panel(material, xyz{0.3, 0, 0.3}, xyz{0.3, 0, 0.3}, xyz{0, 0.6, 0}),
	}
}

func TestAmbientOcclusionIsEvenAboutACreaseAndHasItsReach(t *testing.T) {
	p := probeOf(200, groove(tinted(1, 1, 1, 1))...)
	parallel := opennessAcross(t, p)
	p.fov = 2 * math.Atan(1.0/5) * 180 / math.Pi // the same scale at the crease
	perspective := opennessAcross(t, p)
	for pixels := range 30 {
		left, right, deep := parallel[99-pixels], parallel[100+pixels], perspective[100+pixels]
		if math.Abs(left-right) > 0.04 || math.Abs(right-deep) > 0.04 {
			t.Errorf("%d pixels out: %.3f left, %.3f right, %.3f in perspective", pixels, left, right, deep)
		}
		// 5.5% of the diagonal is 10 pixels, and the filter adds up to 4.
		if pixels < 3 && right > 0.9 || pixels >= 14 && right < 0.999 {
			t.Errorf("%d pixels from the crease, the openness is %.3f", pixels, right)
		}
	}
}

func TestCulledFacesDoNotHideAmbientOcclusion(t *testing.T) {
	lid := tinted(1, 1, 1, 1)
	lid.SingleSided = true
	meshes := append(groove(tinted(1, 1, 1, 1)), panel(lid, xyz{0, 0, 0.6}, xyz{-0.6, 0, 0}, xyz{0, 0.6, 0}))
	want, got := opennessAcross(t, probeOf(200, meshes[:2]...))[100], opennessAcross(t, probeOf(200, meshes...))[100]
	if got != want {
		t.Errorf("the openness is %.3f under a culled lid, and %.3f without it", got, want)
	}
}

func TestOrthographicOcclusionIgnoresTheCamerasDistance(t *testing.T) {
	p := probeOf(200, groove(tinted(1, 1, 1, 1))...)
	far := opennessAcross(t, p)
	p.eye = xyz{0, 0, 0.75}
	near := opennessAcross(t, p)
	for x := 80; x < 120; x++ {
		if math.Abs(near[x]-far[x]) > 0.01 {
			t.Errorf("column %d has the openness %.3f from near and %.3f from far", x, near[x], far[x])
		}
	}
}
