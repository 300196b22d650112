package mtl

import (
	"math"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/imagery"
	"softrender/internal/texture"
)

// addPhysical sets the properties that only the physically based shadings draw, without their maps.
func (d *Definition) addPhysical(m *mesh.Material) {
	// Many exporters write 0 or 1 whatever the material. Taken at its word, that would reflect nothing.
	const densest = 4
	if d.ior != nil && *d.ior > 1 {
		m.IOR = float32(min(*d.ior, densest))
	}
	m.Clearcoat, m.ClearcoatRoughness = share(d.clearcoat), share(d.clearcoatRoughness)
	if sheen := share(d.sheen); sheen > 0 {
		m.SheenColor, m.SheenRoughness = [3]float32{sheen, sheen, sheen}, sheenRoughness
	}
	m.Anisotropy = share(d.anisotropy)
	if d.anisotropyTurns != nil {
		m.AnisotropyRotation = float32(2 * math.Pi * math.Mod(*d.anisotropyTurns, 1))
	}
	if d.fromBlender && d.specular != nil {
		level := float32(2 * mean(d.specular))
		boost := max(level, 1)
		m.Specular, m.SpecularColor = min(level, 1), [3]float32{boost, boost, boost}
	}
	d.addTransmission(m)
}

// sheenRoughness is Blender's default. MTL has no statement for it.
const sheenRoughness = 0.5

func share(value *float64) float32 {
	if value == nil {
		return 0
	}
	return float32(unit(*value))
}

// addTransmission tells glass from the many materials that have a Tf only because their exporter always writes one.
func (d *Definition) addTransmission(m *mesh.Material) {
	if d.fromBlender {
		if d.filter != nil && d.hasPBR() {
			m.Transmission = float32(mean(d.filter))
		}
		return
	}
	if d.illum != nil && !d.hasIllum(4, 6, 7, 9) || d.filter != nil && isBlack(d.filter) {
		return
	}
	switch opacity := m.BaseColor[3]; {
	case opacity < 1 && d.illum != nil:
		m.Transmission = 1 - opacity
	case d.hasIllum(6, 7), d.filter != nil && d.ior != nil && *d.ior > 1:
		m.Transmission = 1
	default:
		return
	}
	// Glass has little or no diffuse colour in MTL, where glTF's base colour also tints what passes through.
	tint := [3]float32{1, 1, 1}
	if d.filter != nil {
		tint = d.toLinear(unitColor(*d.filter))
	}
	for i, diffuse := range m.BaseColor[:3] {
		tint[i] = diffuse + float32((tint[i]-diffuse)*m.Transmission)
	}
	m.TrueCoverage = &mesh.Coverage{Alpha: mesh.Opaque, Opacity: 1, Color: &tint}
	if d.roughness == nil && d.maps[roughnessSlot] == nil {
		// A ray tracer's refraction is sharp however wide the highlight is.
		m.TrueCoverage.Roughness = new(float32)
	}
}

func (d *Definition) hasPBR() bool {
	return d.roughness != nil || d.metallic != nil || d.clearcoat != nil
}

// addPhysicalMaps completes a textured material.
func (d *Definition) addPhysicalMaps(m *mesh.Material, images *[slots]*texture.Image, studio *imagery.Studio) {
	use := func(s slot) *mesh.Map { return d.maps[s].use(images[s]) }
	if m.ClearcoatMap = use(clearcoatSlot); m.ClearcoatMap != nil {
		m.Clearcoat = 1
	}
	if m.ClearcoatRoughnessMap = use(clearcoatRoughnessSlot); m.ClearcoatRoughnessMap != nil {
		m.ClearcoatRoughness = 1
	}
	if m.SheenColorMap = use(sheenSlot); m.SheenColorMap != nil {
		m.SheenColor, m.SheenRoughness = [3]float32{1, 1, 1}, sheenRoughness
	}
	if image := images[specularSlot]; image != nil {
		m.SpecularMap = d.maps[specularSlot].use(studio.Mask(image.AsData(), "l"))
		m.Specular, m.SpecularColor = 1, [3]float32{2, 2, 2}
	}
	if strength, turns := images[anisotropySlot], images[anisotropyTurnsSlot]; strength != nil {
		m.AnisotropyMap, m.Anisotropy = d.maps[anisotropySlot].use(studio.Directions(strength, turns)), 1
	} else if turns != nil {
		m.AnisotropyMap = d.maps[anisotropyTurnsSlot].use(studio.Directions(nil, turns))
	}
	if images[anisotropyTurnsSlot] != nil {
		m.AnisotropyRotation = 0
	}
	if m.TrueCoverage != nil {
		coverage := *m.TrueCoverage
		if m.BaseMap != nil {
			coverage.Color = nil
		}
		if m.OpacityMap != nil || m.BaseMap != nil && studio.AlphaMode(m.BaseMap.Image) != mesh.Opaque {
			coverage.Alpha, coverage.OpacityMap = m.Alpha, m.OpacityMap
		}
		m.TrueCoverage = &coverage
	}
}
