package usd

import (
	"slices"

	"softrender/internal/mesh"
)

// variantKey is a look as one mesh wears it. Without a look, it is the plain surface that shows a display colour.
type variantKey struct {
	look *look
	// uvSets has the mesh's set for each of the look's uvNames.
	uvSets [2]int
	// tint holds the primvars that are the same all over. If tinted, a primvar replaces the look's own colour.
	tint            [4]float32
	tinted, blended bool
	singleSided     bool
}

// noCoordinates stands for a set of UVs that the mesh lacks.
const noCoordinates = -1

// variant returns the material for a key, which is filled in once all are known. It is nil for the default surface.
func (r *reader) variant(key variantKey) *mesh.Material {
	if key.look == nil && !key.blended && key.tint[3] == 1 && !key.tinted {
		return nil
	}
	if r.variants[key] == nil {
		r.variants[key] = mesh.NewMaterial("displayColor")
		r.variantsInOrder = append(r.variantsInOrder, key)
	}
	return r.variants[key]
}

func (r *reader) fillMaterials() {
	s := r.newStudio()
	for _, key := range r.variantsInOrder {
		m := r.variants[key]
		if key.look != nil {
			s.fill(m, key)
		}
		m.SingleSided = key.singleSided
		if key.tinted {
			copy(m.BaseColor[:3], key.tint[:3])
		}
		if m.BaseColor[3] *= key.tint[3]; m.Alpha == mesh.Opaque && (key.blended || m.BaseColor[3] < 1) {
			m.Alpha = mesh.Blend
		}
	}
}

// brightest bounds emission, which some shaders give in nits.
const brightest = 1e4

func (s *studio) fill(m *mesh.Material, key variantKey) {
	l := key.look
	m.Name, m.Unlit = l.name, l.unlit
	// set gives a slot its map, and its factors their values. A property that the shader lacks stays as it is.
	set := func(property int, slot mesh.Slot, most float64, factors ...*float32) {
		in := l.inputs[property]
		value, isSet := in.value, in.given
		if image := s.imageOf(in.texture); image != nil {
			uvSet := key.uvSets[max(slices.Index(l.uvNames, in.texture.uvName), 0)]
			var made *mesh.Map
			made, value = s.mapOf(in.texture, slot, uvSet, l.hasOtherOpacity())
			m.SetMap(slot, made)
			isSet = true
		} else if in.texture != nil && property == diffuse && value[0]+value[1]+value[2] <= 3*0.18 {
			value = [4]float64{0.8, 0.8, 0.8} // a dark default or placeholder would hide the shape
		}
		for i := 0; isSet && i < len(factors); i++ {
			*factors[i] = bounded(value[i], most)
		}
	}
	set(diffuse, mesh.BaseSlot, 1, &m.BaseColor[0], &m.BaseColor[1], &m.BaseColor[2])
	set(emissive, mesh.EmissiveSlot, brightest, &m.Emissive[0], &m.Emissive[1], &m.Emissive[2])
	set(metallic, mesh.MetallicSlot, 1, &m.Metallic)
	set(roughness, mesh.RoughnessSlot, 1, &m.Roughness)
	set(occlusion, mesh.OcclusionSlot, 1)
	set(normal, mesh.NormalSlot, 1)
	set(clearcoat, mesh.ClearcoatSlot, 1, &m.Clearcoat)
	set(clearcoatRoughness, mesh.ClearcoatRoughnessSlot, 1, &m.ClearcoatRoughness)
	if in := l.inputs[ior]; in.given {
		m.IOR = max(bounded(in.value[0], 100), 1)
	}
	if l.inputs[specularColor].given {
		// The colour is what is reflected head-on, of which ours is a multiple: 4% at the default index.
		set(specularColor, mesh.SpecularColorSlot, 1, &m.SpecularColor[0], &m.SpecularColor[1], &m.SpecularColor[2])
		m.IOR = mesh.DefaultIOR
		for i := range m.SpecularColor {
			m.SpecularColor[i] *= 25
		}
	}
	switch {
	case l.opacityPrimvar != "":
	case l.opacityIsBaseAlpha() && m.BaseMap != nil:
		m.BaseColor[3] = fraction(l.inputs[opacity].texture.scale[3])
	default:
		set(opacity, mesh.OpacitySlot, 1, &m.BaseColor[3])
	}
	s.chooseAlphaMode(m, l)
}

// opacityIsBaseAlpha reports whether the opacity is the alpha of the very texture that gives the colour.
func (l *look) opacityIsBaseAlpha() bool {
	color, alpha := l.inputs[diffuse].texture, l.inputs[opacity].texture
	return color != nil && alpha != nil && alpha.channel == 3 && alpha.bias[3] == 0 && alpha.scale[3] <= 1 &&
		color.asset() == alpha.asset() && color.uvName == alpha.uvName && color.transform == alpha.transform
}

// hasOtherOpacity reports whether the surface may be see-through by anything but that alpha, which must then not count.
func (l *look) hasOtherOpacity() bool {
	in := l.inputs[opacity]
	varies := in.texture != nil || in.primvar != "" || in.given && in.value[0] < 1 ||
		l.inputs[transmission].value[0] > 0
	return varies && !l.opacityIsBaseAlpha()
}

func (s *studio) chooseAlphaMode(m *mesh.Material, l *look) {
	seeThrough := m.BaseColor[3] < 1 || m.OpacityMap != nil && !m.OpacityMap.Image.Opaque() ||
		l.opacityIsBaseAlpha() && m.BaseMap != nil && !m.BaseMap.Image.Opaque()
	threshold := fraction(l.inputs[opacityThreshold].value[0])
	switch {
	case threshold > 0 && (seeThrough || l.opacityPrimvar != ""):
		m.Alpha, m.AlphaCutoff = mesh.Cutout, threshold
	case seeThrough:
		m.Alpha = mesh.Blend
	default:
		m.OpacityMap = nil
	}
	if clearness := fraction(l.inputs[transmission].value[0]); clearness > 0 {
		// Without refraction, glass is blended. Some of it stays, to keep its tint and highlights in view.
		const clearest = 0.7
		if s.loader.Wanted.Physical {
			m.Transmission = clearness
			m.KeepCoverage()
		}
		m.Alpha = mesh.Blend
		m.BaseColor[3] *= 1 - float32(clearest*clearness*(1-m.Metallic))
	}
}
