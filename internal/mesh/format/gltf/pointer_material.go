package gltf

import (
	"encoding/json"
	"strings"

	"softrender/internal/mesh"
)

// pendingEdit is a mesh.MaterialEdit whose material is still known by its index.
type pendingEdit struct {
	material integer
	apply    func(*mesh.Material, mesh.State)
}

// bindEdits gives each clip its edits of the materials that are drawn.
func (a *animator) bindEdits() {
	for i, edits := range a.edits {
		for _, edit := range edits {
			original, clip := a.materials[edit.material], &a.model.Clips[i]
			if original == nil {
				continue
			}
			for _, used := range append(original.copies, original) {
				clip.Edits = append(clip.Edits, mesh.MaterialEdit{Material: used.converted, Apply: edit.apply})
			}
		}
	}
}

// These bound the factors that glTF leaves unbounded, as they are bounded at rest.
const dense, vast, far = 1e4, 1e6, 1e18

// factorsOf returns the numbers of m that a property names, and their range. Extensions go without their prefix.
func factorsOf(m *mesh.Material, property string) (factors []*float32, low, high float64) {
	one := func(factor *float32) []*float32 { return []*float32{factor} }
	three := func(color *[3]float32) []*float32 { return []*float32{&color[0], &color[1], &color[2]} }
	switch property {
	case "pbrMetallicRoughness/metallicFactor":
		return one(&m.Metallic), 0, 1
	case "pbrMetallicRoughness/roughnessFactor":
		return one(&m.Roughness), 0, 1
	case "alphaCutoff":
		return one(&m.AlphaCutoff), 0, vast
	case "normalTexture/scale":
		return one(&m.NormalScale), -vast, vast
	case "occlusionTexture/strength":
		return one(&m.OcclusionStrength), 0, 1
	case "anisotropy/anisotropyStrength":
		return one(&m.Anisotropy), 0, 1
	case "anisotropy/anisotropyRotation":
		return one(&m.AnisotropyRotation), -vast, vast
	case "clearcoat/clearcoatFactor":
		return one(&m.Clearcoat), 0, 1
	case "clearcoat/clearcoatRoughnessFactor":
		return one(&m.ClearcoatRoughness), 0, 1
	case "clearcoat/clearcoatNormalTexture/scale":
		return one(&m.ClearcoatNormalScale), -vast, vast
	case "diffuse_transmission/diffuseTransmissionFactor":
		return one(&m.DiffuseTransmission), 0, 1
	case "diffuse_transmission/diffuseTransmissionColorFactor":
		return three(&m.DiffuseTransmissionColor), 0, 1
	case "dispersion/dispersion":
		return one(&m.Dispersion), 0, dense
	case "ior/ior":
		return one(&m.IOR), 1, dense
	case "iridescence/iridescenceFactor":
		return one(&m.Iridescence), 0, 1
	case "iridescence/iridescenceIor":
		return one(&m.IridescenceIOR), 1, dense
	case "iridescence/iridescenceThicknessMinimum":
		return one(&m.IridescenceThickness[0]), 0, vast
	case "iridescence/iridescenceThicknessMaximum":
		return one(&m.IridescenceThickness[1]), 0, vast
	case "sheen/sheenColorFactor":
		return three(&m.SheenColor), 0, 1
	case "sheen/sheenRoughnessFactor":
		return one(&m.SheenRoughness), 0, 1
	case "specular/specularFactor":
		return one(&m.Specular), 0, 1
	case "specular/specularColorFactor":
		return three(&m.SpecularColor), 0, vast
	case "transmission/transmissionFactor":
		return one(&m.Transmission), 0, 1
	case "volume/thicknessFactor":
		return one(&m.Thickness), 0, far
	case "volume/attenuationDistance":
		return one(&m.AttenuationDistance), 0, far
	case "volume/attenuationColor":
		return three(&m.AttenuationColor), 0, 1
	}
	return nil, 0, 0
}

func (a *animator) resolveMaterial(index integer, property string) (target, error) {
	stored, err := lookUp(a.doc.Materials, "material", index)
	if err != nil {
		return target{}, err
	}
	var found target
	property = strings.TrimPrefix(property, "extensions/KHR_materials_")
	texture, part, isTransform := strings.Cut(property, "/extensions/KHR_texture_transform/")
	switch {
	case isTransform:
		found = a.resolveTextureTransform(group{texture, index}, stored, part)
	case property == "emissiveFactor", property == "emissive_strength/emissiveStrength":
		found = a.resolveEmission(group{"emission", index}, stored, property)
	case property == "pbrMetallicRoughness/baseColorFactor":
		first := a.place(group{property, index}, 1, 1, 1, 1)
		found = target{first: first, width: 4}
		found.edit.apply = func(m *mesh.Material, state mesh.State) { setBaseColor(m, state[first:]) }
	default:
		factors, low, high := factorsOf(new(mesh.Material), property)
		first := a.place(group{"factor " + property, index}, make([]float64, len(factors))...)
		found = target{first: first, width: len(factors)}
		found.edit.apply = func(m *mesh.Material, state mesh.State) {
			factors, _, _ := factorsOf(m, property)
			for i, factor := range factors {
				*factor = limited(state[first+i], low, high)
			}
		}
	}
	found.edit.material = index
	return found, nil
}

func setBaseColor(m *mesh.Material, rgba []float64) {
	for i := range 3 {
		m.BaseColor[i] = limited(rgba[i], 0, 1)
	}
	alpha := limited(rgba[3], 0, 1)
	switch coverage := m.TrueCoverage; {
	case coverage == nil && m.Alpha != mesh.Opaque:
		m.BaseColor[3] = alpha
	case coverage != nil && coverage.Alpha != mesh.Opaque:
		// The alpha that stands in for glass keeps its share of the true one.
		if coverage.Opacity > 0 {
			m.BaseColor[3] = min(m.BaseColor[3]/coverage.Opacity, 1) * alpha
		}
		m.TrueCoverage = new(*coverage)
		m.TrueCoverage.Opacity = alpha
	}
}

// resolveEmission keeps the colour and the strength together, as a material holds only their product.
func (a *animator) resolveEmission(g group, stored *material, property string) target {
	extension := struct{ EmissiveStrength float64 }{1}
	_ = json.Unmarshal(stored.Extensions["KHR_materials_emissive_strength"], &extension) // absent, or else it is 1
	color := stored.EmissiveFactor.vec3(0)
	first, textured := a.place(g, append(color[:], extension.EmissiveStrength)...), stored.EmissiveTexture != nil
	found := target{first: first, width: 3}
	if property != "emissiveFactor" {
		found = target{first: first + 3, width: 1}
	}
	found.edit.apply = func(m *mesh.Material, state mesh.State) {
		if m.Unlit || textured && m.EmissiveMap == nil {
			return
		}
		for i, value := range state.Vec3(first).Scale(state[first+3]) {
			m.Emissive[i] = limited(value, 0, vast)
		}
	}
	return found
}
