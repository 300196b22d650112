package gltf

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/sys/fault"
)

// usedMaterial is a material that the scene draws with.
type usedMaterial struct {
	*material
	// converted is handed to the geometry at once, and filled in when the images are there.
	converted *mesh.Material
	// uvSets says which TEXCOORD set goes into each of a mesh's UV sets.
	uvSets []integer
	// copies are this material for meshes that hold their UV sets in another order.
	copies []*usedMaterial

	unlit            bool
	specularGloss    *specularGloss
	transmission     transmission
	emissiveStrength struct{ EmissiveStrength *float32 }
	// physical is nil unless the physically based shadings are wanted.
	physical *physical
}

// useMaterial notes that a primitive is drawn with a material, or with none.
func (r *reader) useMaterial(index *integer) (*usedMaterial, error) {
	if !given(index) {
		return &usedMaterial{material: &material{}, uvSets: []integer{0}}, nil
	}
	if used := r.materials[*index]; used != nil {
		return used, nil
	}
	stored, err := lookUp(r.doc.Materials, "material", *index)
	if err != nil {
		r.warn("%v; drawn without it", err)
		return r.useMaterial(nil)
	}
	used := &usedMaterial{material: stored, converted: mesh.NewMaterial(string(stored.Name))}
	if stored.Name == "" {
		used.converted.Name = fmt.Sprintf("material %d", *index)
	}
	if r.loader.Wanted.Physical {
		used.physical = new(physical)
	}
	for _, name := range slices.Sorted(maps.Keys(stored.Extensions)) {
		if err := r.readExtension(used, name); err != nil {
			return nil, fmt.Errorf("material %d: %s: %w", *index, name, err)
		}
	}
	used.chooseUVSets()
	r.materials[*index] = used
	return used, nil
}

func (r *reader) readExtension(u *usedMaterial, name string) error {
	switch text := u.Extensions[name]; name {
	case "KHR_materials_unlit":
		u.unlit = true
	case "KHR_materials_pbrSpecularGlossiness":
		return json.Unmarshal(text, &u.specularGloss)
	case "KHR_materials_emissive_strength":
		return json.Unmarshal(text, &u.emissiveStrength)
	case "KHR_materials_transmission":
		return json.Unmarshal(text, &u.transmission)
	default:
		if isPhysical(name) && u.physical != nil {
			return json.Unmarshal(text, u.physical)
		}
		if !isPhysical(name) || !isNeutral(text) {
			r.warnOfExtension(u, name)
		}
	}
	return nil
}

func (r *reader) warnOfExtension(u *usedMaterial, name string) {
	// The name is part of the format, so that each extension is listed and not just counted.
	uses := "material %q uses " + strings.ReplaceAll(name, "%", "%%")
	switch {
	case isPhysical(name):
		r.warn(uses+"; drawn without it, as that takes %s pbr", u.converted.Name, fault.Setting("Shading"))
	case !strings.HasPrefix(name, "KHR_xmp"): // which only holds metadata
		r.warn(uses+", which is not supported; drawn without it", u.converted.Name)
	}
}

// textures lists the textures that show in the picture, the most telling first.
func (u *usedMaterial) textures() []*textureUse {
	pbr := &u.PBRMetallicRoughness
	uses := []*textureUse{pbr.BaseColorTexture, pbr.MetallicRoughnessTexture}
	if u.specularGloss != nil && !u.unlit {
		uses = []*textureUse{u.specularGloss.DiffuseTexture, u.specularGloss.SpecularGlossinessTexture}
	}
	uses = append(uses, u.NormalTexture, u.EmissiveTexture, u.OcclusionTexture, u.transmission.TransmissionTexture)
	if u.physical != nil {
		more := u.physical.textures()
		uses = append(uses, more[:]...)
	}
	if u.unlit {
		uses = uses[:1]
	}
	return slices.DeleteFunc(uses, func(use *textureUse) bool { return use == nil || !given(use.Index) })
}

// chooseUVSets keeps the first two sets that the textures ask for; glTF allows any number.
func (u *usedMaterial) chooseUVSets() {
	for _, use := range u.textures() {
		if len(u.uvSets) < len(mesh.Mesh{}.UVs) && !slices.Contains(u.uvSets, use.uvSet()) {
			u.uvSets = append(u.uvSets, use.uvSet())
		}
	}
	if len(u.uvSets) == 0 {
		u.uvSets = []integer{0}
	}
}

// fillMaterials decodes the images of the materials in use, and converts those.
func (r *reader) fillMaterials() error {
	indices := slices.Sorted(maps.Keys(r.materials))
	c := &converter{reader: r, baked: map[any][2]*mesh.Map{}}
	if err := c.decodeImages(indices); err != nil {
		return err
	}
	for _, index := range indices {
		for _, used := range append(r.materials[index].copies, r.materials[index]) {
			if err := c.convert(used); err != nil {
				return within(err, "material", index)
			}
		}
	}
	return nil
}

func (c *converter) convert(u *usedMaterial) error {
	m, pbr := u.converted, &u.PBRMetallicRoughness
	m.SingleSided, m.Unlit = !u.DoubleSided, u.unlit
	m.BaseColor = pbr.BaseColorFactor.rgba()
	m.Metallic, m.Roughness = fraction(valueOr(pbr.MetallicFactor, 1)), fraction(valueOr(pbr.RoughnessFactor, 1))
	m.BaseMap = c.mapOf(u, pbr.BaseColorTexture)
	if !u.unlit {
		c.convertLit(u)
	}
	if u.physical != nil && !u.unlit {
		c.convertPhysical(u)
	}
	if u.specularGloss != nil && !u.unlit {
		if err := c.convertSpecularGloss(u); err != nil {
			return err
		}
	}

	switch strings.ToUpper(u.AlphaMode) {
	case "MASK":
		m.Alpha, m.AlphaCutoff = mesh.Cutout, valueOr(u.AlphaCutoff, 0.5)
	case "BLEND":
		m.Alpha = mesh.Blend
	default:
		m.BaseColor[3] = 1
	}
	if u.transmission.TransmissionFactor > 0 && !u.unlit {
		return c.convertTransmission(u)
	}
	return nil
}

func (c *converter) convertLit(u *usedMaterial) {
	// Brighter than any exposure can tell apart, yet safe to multiply in float32.
	const brightest = 1e6
	m := u.converted
	m.MetallicMap = c.mapOf(u, u.PBRMetallicRoughness.MetallicRoughnessTexture)
	m.RoughnessMap = m.MetallicMap
	if m.NormalMap = c.mapOf(u, u.NormalTexture); m.NormalMap != nil {
		m.NormalScale = min(max(valueOr(u.NormalTexture.Scale, 1), -brightest), brightest)
	}
	if m.OcclusionMap = c.mapOf(u, u.OcclusionTexture); m.OcclusionMap != nil {
		m.OcclusionStrength = fraction(valueOr(u.OcclusionTexture.Strength, 1))
	}
	m.EmissiveMap = c.mapOf(u, u.EmissiveTexture)
	if u.EmissiveTexture != nil && m.EmissiveMap == nil {
		return // with its texture missing, the whole surface would glow
	}
	strength := float64(valueOr(u.emissiveStrength.EmissiveStrength, 1))
	for i, value := range u.EmissiveFactor.vec3(0).Scale(strength) {
		m.Emissive[i] = float32(min(max(value, 0), brightest))
	}
}

// rgba returns a colour factor, which is white where numbers are missing.
func (n numbers) rgba() [4]float32 {
	color := [4]float32{1, 1, 1, 1}
	for i := range min(len(n), len(color)) {
		color[i] = float32(min(max(n[i], 0), 1))
	}
	return color
}
