package mtl

import (
	"math"
	"slices"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

// plain returns the material without its maps.
func (d *Definition) plain() *mesh.Material {
	m := mesh.NewMaterial(d.name)
	for i, encoded := range d.color() {
		m.BaseColor[i] = float32(srgb.ToLinear(encoded))
	}
	if m.BaseColor[3] = d.opacity(); m.BaseColor[3] < 1 {
		m.Alpha = mesh.Blend
	}
	if d.maps[emissiveSlot] == nil {
		m.Emissive = d.glow()
	}
	m.Roughness = d.finish()
	if d.metallic != nil {
		m.Metallic = float32(unit(*d.metallic))
	}
	return m
}

// color returns the sRGB colour of the surface where no texture shows.
func (d *Definition) color() [3]float64 {
	switch black, s := isBlack(d.diffuse), d.specular; {
	case d.diffuse == nil || (black && d.maps[baseSlot] != nil):
		// Black beside a texture means "see the texture", so it is no colour to fall back on.
		return [3]float64{0.8, 0.8, 0.8}
	case black && s != nil && (s[0] != s[1] || s[1] != s[2]):
		// Scenes for ray tracers give a mirror its colour this way. Black paint has a grey highlight.
		return unitColor(*s)
	}
	return unitColor(*d.diffuse)
}

func unit(x float64) float64 { return min(max(x, 0), 1) }

func isBlack(color *[3]float64) bool { return color == nil || slices.Max(color[:]) <= 0 }

// unitColor also takes a colour from 0 to 255.
func unitColor(color [3]float64) [3]float64 {
	full := 1.0
	if slices.Max(color[:]) > 8 {
		full = 255
	}
	return [3]float64{unit(color[0] / full), unit(color[1] / full), unit(color[2] / full)}
}

// glow decodes Ke like any colour up to 1. Beyond that it is the strength of a light.
func (d *Definition) glow() (linear [3]float32) {
	const brightest = 1e4
	if d.emissive == nil {
		return linear
	}
	for i, value := range d.emissive {
		if value <= 1 {
			value = srgb.ToLinear(max(value, 0))
		}
		linear[i] = float32(min(value, brightest))
	}
	return linear
}

func (d *Definition) opacity() float32 {
	switch {
	case d.dissolve != nil && *d.dissolve <= 0 && d.maps[opacitySlot] != nil:
		return 1 // the map alone is meant
	case d.dissolve != nil:
		return float32(unit(*d.dissolve))
	case d.transparency != nil && *d.transparency < 1:
		return float32(1 - unit(*d.transparency))
	}
	return 1 // MeshLab and others write Tr 1 for opaque
}

// finish converts the Phong highlight to a roughness.
func (d *Definition) finish() float32 {
	const glossiest, matte = 0.2, 0.9
	if d.roughness != nil {
		return float32(unit(*d.roughness))
	}
	roughness := mesh.DefaultRoughness
	if d.exponent != nil {
		// The exponent's lobe matches GGX's at alpha² = 2/(Ns+2), and roughness is alpha's root.
		exponent := max(*d.exponent, 0)
		roughness = math.Sqrt(math.Sqrt(2 / (exponent + 2)))
		if d.fromBlender {
			roughness = 1 - math.Sqrt(exponent/1000)
		}
		roughness = min(max(roughness, glossiest), matte)
	}
	// Our highlight has no colour to dim, so a faint one is spread out instead. Ks 0.5 is the usual full one.
	highlight := 1.0
	if d.specular != nil {
		highlight = unit(float64(2 * slices.Max(d.specular[:])))
	}
	if d.illum != nil && *d.illum < 2 {
		highlight = 0
	}
	return float32(matte + float64((roughness-matte)*highlight))
}
