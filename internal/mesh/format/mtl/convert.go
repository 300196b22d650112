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
	color := d.toLinear(d.color())
	copy(m.BaseColor[:], color[:])
	if m.BaseColor[3] = d.opacity(); m.BaseColor[3] < 1 {
		m.Alpha = mesh.Blend
	}
	if d.maps[emissiveSlot] == nil {
		m.Emissive = d.glow()
	}
	m.Roughness, m.Metallic = d.finish(), float32(d.metalness())
	if d.physical {
		d.addPhysical(m)
	}
	return m
}

func (d *Definition) toLinear(color [3]float64) (linear [3]float32) {
	for i, value := range color {
		if !d.linear {
			value = srgb.ToLinear(value)
		}
		linear[i] = float32(value)
	}
	return linear
}

func (d *Definition) metalness() float64 {
	switch {
	case d.metallic != nil:
		return unit(*d.metallic)
	case d.fromBlender:
		return d.blenderMetalness()
	}
	return 0
}

// color returns the colour of the surface where no texture shows, as the file encodes it.
func (d *Definition) color() [3]float64 {
	switch black, s := isBlack(d.diffuse), d.specular; {
	case d.diffuse == nil || (black && d.maps[baseSlot] != nil):
		// Black beside a texture means "see the texture", so it is no colour to fall back on.
		return [3]float64{0.8, 0.8, 0.8}
	case black && !d.fromBlender && s != nil && (s[0] != s[1] || s[1] != s[2]):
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
		value = max(value, 0)
		if value <= 1 && !d.linear {
			value = srgb.ToLinear(value)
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

// matte is the roughness of a surface without a highlight.
const matte = 0.9

// finish converts the Phong highlight to a roughness.
func (d *Definition) finish() float32 {
	const glossiest = 0.2
	if d.roughness != nil {
		return float32(unit(*d.roughness))
	}
	if d.fromBlender {
		return float32(d.blenderRoughness())
	}
	roughness := mesh.DefaultRoughness
	if d.exponent != nil {
		// The exponent's lobe matches GGX's at alpha² = 2/(Ns+2), and roughness is alpha's root.
		exponent := max(*d.exponent, 0)
		roughness = math.Sqrt(math.Sqrt(2 / (exponent + 2)))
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
