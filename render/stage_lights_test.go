package render_test

import (
	"image/color"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func matteGrey() *mesh.Material {
	material := tinted(0.5, 0.5, 0.5, 1)
	material.Roughness = 1
	return material
}

func TestLightHasItsColorAndStaysInTheWorld(t *testing.T) {
	p := studioProbe(tiltedPanel(matteGrey(), xyz{1, 0, 0}))
	p.eye = xyz{5, 0, 0}
	p.lights = []probeLight{{vector: xyz{3, 0, 0}, color: color.NRGBA{255, 180, 90, 255}, intensity: 0.8}}
	var radiance xyz
	for i := range radiance {
		radiance[i] = headOnRadiance(0.5, 0, 1, 1, 0.8*linearColor(p.lights[0].color)[i])
	}
	wantLinear(t, "from the side", p.centre(t), toneMapped(t, radiance))
}

func TestPointLightNearTheCentreIsMeasuredAtAQuarterOfTheDiagonal(t *testing.T) {
	p := studioProbe(fullPanel(matteGrey(), 0))
	p.lights = []probeLight{{vector: xyz{0, 0, 0.25}, point: true, intensity: 0.1}}
	const squaredDiagonal = 8
	level := headOnRadiance(0.5, 0, 1, 1, 0.1*(squaredDiagonal/16.0)/(0.25*0.25))
	wantLinear(t, "under the light", p.centre(t), toneMapped(t, xyz{level, level, level}))
}

func TestHighlightFollowsEachPixelsOwnRay(t *testing.T) {
	// Full occlusion leaves the light alone, without the environment, which is not the same in all directions.
	metal := tinted(0.5, 0.5, 0.5, 1)
	metal.Metallic, metal.Roughness, metal.OcclusionMap = 1, 0.4, solidMap(0, 0, 0, 255)
	p := studioProbe()
	p.fov = 80
	origin, direction := p.ray(0, 1)
	p.instances = probeOf(5, tiltedPanel(metal, direction.Negated())).instances
	p.instances[0].Matrix = camtrans.Translation(origin.Add(direction.Scale(3)))
	p.lights = []probeLight{{vector: direction.Negated(), intensity: 0.4}}
	level := headOnRadiance(0.5, 1, 0.4, 0, 0.4)
	wantLinear(t, "off the axis", p.picture(t).NRGBAAt(0, 1), toneMapped(t, xyz{level, level, level}))
}

func blockerAt(material *mesh.Material, z float64) *mesh.Mesh {
	return panel(material, xyz{0, 0, z}, xyz{0.2, 0, 0}, xyz{0, 0.2, 0})
}

func (p probe) colorAt(t *testing.T, point xyz) color.NRGBA {
	t.Helper()
	return p.picture(t).NRGBAAt(p.pixelOf(point))
}

func TestEachLightCastsItsOwnShadow(t *testing.T) {
	lights := []probeLight{{vector: xyz{1, 0, 1}, intensity: 0.5}, {vector: xyz{0, 1, 1}, intensity: 0.3}}
	p := probeOf(21, fullPanel(matteGrey(), 0), blockerAt(matteGrey(), 0.5))
	p.shading, p.lights, p.shadows = "studio", lights, true
	for i, shadow := range []xyz{{-0.5, 0, 0}, {0, -0.5, 0}} {
		other := p
		other.lights, other.shadows = lights[1-i:][:1], false
		wantLinear(t, i, p.colorAt(t, shadow), linearColor(other.colorAt(t, shadow)))
	}
}

func TestWhatCastsAShadowFromTheKeyLight(t *testing.T) {
	oneSided, holed := matteGrey(), tinted(1, 1, 1, 0.7)
	oneSided.SingleSided = true
	holed.Alpha, holed.AlphaCutoff = mesh.Cutout, 0.8
	for name, c := range map[string]struct {
		material *mesh.Material
		casts    bool
	}{
		"solid": {matteGrey(), true}, "single-sided": {oneSided, true}, "cut out": {holed, false},
		"alpha 0.55": {tinted(1, 1, 1, 0.55), true}, "alpha 0.45": {tinted(1, 1, 1, 0.45), false},
	} {
		// The key light follows the camera, from the direction (-0.6, 0.64, 0.48) in view space.
		for _, side := range []float64{1, -1} {
			p := probeOf(21, fullPanel(matteGrey(), 0), blockerAt(c.material, 0.48*side))
			p.shading, p.eye = "studio", xyz{0, 0, 5 * side}
			shadow := xyz{0.6 * side, -0.64, 0}
			lit := p.colorAt(t, shadow)
			p.shadows = true
			if got := p.colorAt(t, shadow); c.casts && got.G > lit.G-30 || !c.casts && got != lit {
				t.Errorf("%s, seen from z = %v: %v with shadows and %v without", name, 5*side, got, lit)
			}
		}
	}
}

func TestPointLightAmongTheModelCastsShadowsEveryWay(t *testing.T) {
	axes := [3]xyz{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	for i := range 6 {
		normal, right, up := axes[i%3].Scale(float64(1-i/3*2)), axes[(i+1)%3], axes[(i+2)%3]
		p := studioProbe(
			panel(matteGrey(), xyz{}, right, up),
			panel(matteGrey(), normal.Scale(0.5), right.Scale(0.15), up.Scale(0.15)),
		)
		p.eye, p.lights = normal.Add(right).Scale(3), []probeLight{{vector: normal, point: true, intensity: 1}}
		shadowed, dark := p, p
		shadowed.shadows, dark.lights = true, []probeLight{{vector: normal}}
		wantEquivalent(t, shadowed, dark, p)
	}
}
