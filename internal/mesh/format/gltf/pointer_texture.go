package gltf

import (
	"encoding/json"
	"math"
	"strings"

	"softrender/internal/mesh"
)

// extensionTextures gives the slot of each texture of a material extension, which goes without its prefix.
var extensionTextures = [...]struct {
	property string
	slot     mesh.Slot
}{
	{"anisotropy/anisotropyTexture", mesh.AnisotropySlot},
	{"clearcoat/clearcoatTexture", mesh.ClearcoatSlot},
	{"clearcoat/clearcoatRoughnessTexture", mesh.ClearcoatRoughnessSlot},
	{"clearcoat/clearcoatNormalTexture", mesh.ClearcoatNormalSlot},
	{"diffuse_transmission/diffuseTransmissionTexture", mesh.DiffuseTransmissionSlot},
	{"diffuse_transmission/diffuseTransmissionColorTexture", mesh.DiffuseTransmissionColorSlot},
	{"iridescence/iridescenceTexture", mesh.IridescenceSlot},
	{"iridescence/iridescenceThicknessTexture", mesh.IridescenceThicknessSlot},
	{"sheen/sheenColorTexture", mesh.SheenColorSlot},
	{"sheen/sheenRoughnessTexture", mesh.SheenRoughnessSlot},
	{"specular/specularTexture", mesh.SpecularSlot},
	{"specular/specularColorTexture", mesh.SpecularColorSlot},
	{"transmission/transmissionTexture", mesh.TransmissionSlot},
	{"volume/thicknessTexture", mesh.ThicknessSlot},
}

// textureNamed returns the use of a texture that a property names, or nil, and the slots that show it.
func (stored *material) textureNamed(property string) (*textureUse, []mesh.Slot) {
	switch property {
	case "pbrMetallicRoughness/baseColorTexture":
		return stored.PBRMetallicRoughness.BaseColorTexture, []mesh.Slot{mesh.BaseSlot}
	case "pbrMetallicRoughness/metallicRoughnessTexture":
		return stored.PBRMetallicRoughness.MetallicRoughnessTexture, []mesh.Slot{mesh.MetallicSlot, mesh.RoughnessSlot}
	case "normalTexture":
		return stored.NormalTexture, []mesh.Slot{mesh.NormalSlot}
	case "occlusionTexture":
		return stored.OcclusionTexture, []mesh.Slot{mesh.OcclusionSlot}
	case "emissiveTexture":
		return stored.EmissiveTexture, []mesh.Slot{mesh.EmissiveSlot}
	}
	for _, known := range extensionTextures {
		if known.property != property {
			continue
		}
		var (
			properties map[string]json.RawMessage
			use        *textureUse
		)
		extension, name, _ := strings.Cut(property, "/")
		if json.Unmarshal(stored.Extensions["KHR_materials_"+extension], &properties) == nil &&
			json.Unmarshal(properties[name], &use) == nil {
			return use, []mesh.Slot{known.slot}
		}
	}
	return nil, nil
}

// resolveTextureTransform finds the offset, the scale or the rotation of the texture that g's kind names.
func (a *animator) resolveTextureTransform(g group, stored *material, part string) target {
	use, slots := stored.textureNamed(g.kind)
	if use == nil {
		return target{}
	}
	rest := &use.Extensions.Transform
	offset, scale := rest.Offset.vec3(0), rest.Scale.vec3(1)
	first := a.place(g, offset[0], offset[1], scale[0], scale[1], float64(rest.Rotation))
	found := map[string]target{
		"offset": {first: first, width: 2}, "scale": {first: first + 2, width: 2},
		"rotation": {first: first + 4, width: 1},
	}[part]
	found.edit.apply = func(m *mesh.Material, state mesh.State) {
		var moved textureUse
		t := &moved.Extensions.Transform
		t.Offset, t.Scale = numbers(state[first:][:2]), numbers(state[first+2:][:2])
		t.Rotation = limited(state[first+4], -math.MaxFloat32, math.MaxFloat32)
		for _, slot := range slots {
			if own := m.Map(slot); own != nil {
				m.SetMap(slot, new(*own))
				m.Map(slot).Transform = moved.transform()
			}
		}
	}
	return found
}
