package gltf

import (
	"slices"

	"softrender/internal/mesh"
)

// physicalExtensions are the material extensions that only the physically based shadings draw.
var physicalExtensions = []string{
	"KHR_materials_anisotropy", "KHR_materials_clearcoat", "KHR_materials_diffuse_transmission",
	"KHR_materials_dispersion", "KHR_materials_ior", "KHR_materials_iridescence", "KHR_materials_sheen",
	"KHR_materials_specular", "KHR_materials_transmission", "KHR_materials_volume",
}

// physical has the properties of all those extensions but transmission. No two share a name, so each extension is
// decoded into the one struct.
type physical struct {
	IOR *float64

	SpecularFactor                        *float64
	SpecularColorFactor                   numbers
	SpecularTexture, SpecularColorTexture *textureUse

	ClearcoatFactor, ClearcoatRoughnessFactor                           float64
	ClearcoatTexture, ClearcoatRoughnessTexture, ClearcoatNormalTexture *textureUse

	SheenColorFactor                         numbers
	SheenRoughnessFactor                     float64
	SheenColorTexture, SheenRoughnessTexture *textureUse

	IridescenceFactor                                                        float64
	IridescenceIOR, IridescenceThicknessMinimum, IridescenceThicknessMaximum *float64
	IridescenceTexture, IridescenceThicknessTexture                          *textureUse

	AnisotropyStrength, AnisotropyRotation float64
	AnisotropyTexture                      *textureUse

	ThicknessFactor, AttenuationDistance, Dispersion float64
	AttenuationColor                                 numbers
	ThicknessTexture                                 *textureUse

	DiffuseTransmissionFactor                                   float64
	DiffuseTransmissionColorFactor                              numbers
	DiffuseTransmissionTexture, DiffuseTransmissionColorTexture *textureUse
}

// textures gives the texture of each slot that the extensions fill.
func (p *physical) textures() [mesh.SlotCount]*textureUse {
	return [mesh.SlotCount]*textureUse{
		mesh.SpecularSlot:                 p.SpecularTexture,
		mesh.SpecularColorSlot:            p.SpecularColorTexture,
		mesh.ClearcoatSlot:                p.ClearcoatTexture,
		mesh.ClearcoatRoughnessSlot:       p.ClearcoatRoughnessTexture,
		mesh.ClearcoatNormalSlot:          p.ClearcoatNormalTexture,
		mesh.SheenColorSlot:               p.SheenColorTexture,
		mesh.SheenRoughnessSlot:           p.SheenRoughnessTexture,
		mesh.IridescenceSlot:              p.IridescenceTexture,
		mesh.IridescenceThicknessSlot:     p.IridescenceThicknessTexture,
		mesh.AnisotropySlot:               p.AnisotropyTexture,
		mesh.ThicknessSlot:                p.ThicknessTexture,
		mesh.DiffuseTransmissionSlot:      p.DiffuseTransmissionTexture,
		mesh.DiffuseTransmissionColorSlot: p.DiffuseTransmissionColorTexture,
	}
}

// needsTangents reports whether anything in the material is laid out in tangent space.
func (u *usedMaterial) needsTangents() bool {
	_, anisotropic := u.Extensions["KHR_materials_anisotropy"]
	return u.NormalTexture != nil || u.physical != nil && (anisotropic || u.physical.ClearcoatNormalTexture != nil)
}

func isPhysical(extension string) bool { return slices.Contains(physicalExtensions, extension) }

// limited clamps a property to its range.
func limited(value, low, high float64) float32 { return float32(min(max(value, low), high)) }

// rgb returns a colour factor from 0 to high, with absent standing in for any number that is missing.
func (n numbers) rgb(absent, high float64) (color [3]float32) {
	for i, value := range n.vec3(absent) {
		color[i] = limited(value, 0, high)
	}
	return color
}

func (c *converter) convertPhysical(u *usedMaterial) {
	const densest, largest, longest = mesh.MaxIOR, 1e6, mesh.MaxLength
	m, p := u.converted, u.physical
	for slot, use := range p.textures() {
		if use != nil {
			m.SetMap(mesh.Slot(slot), c.mapOf(u, use))
		}
	}
	m.IOR = limited(valueOr(p.IOR, mesh.DefaultIOR), 1, densest)
	if p.IOR != nil && *p.IOR == 0 {
		m.IOR = densest // the specification's way to write an infinite index
	}
	m.Specular, m.SpecularColor = limited(valueOr(p.SpecularFactor, 1), 0, 1), p.SpecularColorFactor.rgb(1, largest)

	m.Clearcoat, m.ClearcoatRoughness = limited(p.ClearcoatFactor, 0, 1), limited(p.ClearcoatRoughnessFactor, 0, 1)
	if m.ClearcoatNormalMap != nil {
		m.ClearcoatNormalScale = min(max(valueOr(p.ClearcoatNormalTexture.Scale, 1), -largest), largest)
	}
	m.SheenColor, m.SheenRoughness = p.SheenColorFactor.rgb(0, 1), limited(p.SheenRoughnessFactor, 0, 1)

	m.Iridescence = limited(p.IridescenceFactor, 0, 1)
	m.IridescenceIOR = limited(valueOr(p.IridescenceIOR, 1.3), 1, densest)
	m.IridescenceThickness[0] = limited(valueOr(p.IridescenceThicknessMinimum, 100), 0, largest)
	m.IridescenceThickness[1] = limited(valueOr(p.IridescenceThicknessMaximum, 400), 0, largest)

	m.Anisotropy = limited(p.AnisotropyStrength, 0, 1)
	m.AnisotropyRotation = limited(p.AnisotropyRotation, -largest, largest)

	m.Transmission = fraction(u.transmission.TransmissionFactor)
	m.TransmissionMap = c.mapOf(u, u.transmission.TransmissionTexture)
	m.Thickness, m.Dispersion = limited(p.ThicknessFactor, 0, longest), limited(p.Dispersion, 0, mesh.MaxDispersion)
	m.AttenuationColor, m.AttenuationDistance = p.AttenuationColor.rgb(1, 1), limited(p.AttenuationDistance, 0, longest)

	m.DiffuseTransmission = limited(p.DiffuseTransmissionFactor, 0, 1)
	m.DiffuseTransmissionColor = p.DiffuseTransmissionColorFactor.rgb(1, 1)
}
