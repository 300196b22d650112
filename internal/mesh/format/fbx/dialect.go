package fbx

// purpose is what a texture does for a material.
type purpose int

// The purposes, the most telling first.
const (
	forColor purpose = iota
	forOpacity
	forNormals
	forBumps
	forEmission
	forRoughness
	forGlossiness
	forMetalness
	forOcclusion
	purposes
)

// texturedProperty says what a texture does when it is connected to a property. The format itself has only
// Lambert and Phong materials. Exporters add their own as properties with a prefix, and keep those as a fallback.
func texturedProperty(name string) (p purpose, known bool) {
	switch name {
	case "DiffuseColor", "Maya|baseColor", "Maya|TEX_color_map",
		"3dsMax|Parameters|base_color_map", "3dsMax|main|base_color_map":
		return forColor, true
	case "TransparentColor", "TransparencyFactor", "Maya|opacity", "Maya|geometryOpacity",
		"3dsMax|Parameters|cutout_map", "3dsMax|main|opacity_map":
		return forOpacity, true
	case "NormalMap", "Maya|normalCamera", "Maya|TEX_normal_map", "3dsMax|main|norm_map":
		return forNormals, true
	case "Bump", "3dsMax|Parameters|bump_map":
		return forBumps, true
	case "EmissiveColor", "Maya|emissionColor", "Maya|TEX_emissive_map",
		"3dsMax|Parameters|emit_color_map", "3dsMax|main|emit_color_map":
		return forEmission, true
	case "Maya|specularRoughness", "Maya|TEX_roughness_map", "3dsMax|Parameters|roughness_map",
		"3dsMax|main|roughness_map":
		return forRoughness, true
	case "3dsMax|main|glossiness_map":
		return forGlossiness, true
	case "Maya|metalness", "Maya|baseMetalness", "Maya|TEX_metallic_map",
		"3dsMax|Parameters|metalness_map", "3dsMax|main|metalness_map":
		return forMetalness, true
	case "Maya|TEX_ao_map", "3dsMax|main|ao_map":
		return forOcclusion, true
	}
	return 0, false
}

// dialect names the properties of one exporter's physically based material, after its prefix.
// A material is in the first dialect whose colour, metalness and roughness it has.
type dialect struct {
	prefix                   string
	color, weight, metalness string
	roughness                string
	emission, emissionWeight string
	opacity                  string
	transmission, ior        string
	coat, coatRoughness      string
	// inverted names a switch that makes the roughness a glossiness where it is 1.
	inverted string
}

var dialects = [...]dialect{
	{ // Maya's OpenPBR surface
		prefix: "Maya|", color: "baseColor", weight: "baseWeight", metalness: "baseMetalness",
		roughness: "specularRoughness", emission: "emissionColor", emissionWeight: "emissionLuminance",
		opacity: "geometryOpacity", transmission: "transmissionWeight", ior: "specularIOR",
		coat: "coatWeight", coatRoughness: "coatRoughness",
	},
	{ // Maya's and Arnold's Standard Surface
		prefix: "Maya|", color: "baseColor", weight: "base", metalness: "metalness", roughness: "specularRoughness",
		emission: "emissionColor", emissionWeight: "emission", opacity: "opacity",
		transmission: "transmission", ior: "specularIOR", coat: "coat", coatRoughness: "coatRoughness",
	},
	{ // Maya's Stingray PBS
		prefix: "Maya|", color: "base_color", metalness: "metallic", roughness: "roughness",
		emission: "emissive", emissionWeight: "emissive_intensity", opacity: "opacity",
	},
	{ // 3ds Max's Physical Material
		prefix: "3dsMax|Parameters|", color: "base_color", weight: "base_weight", metalness: "metalness",
		roughness: "roughness", inverted: "roughness_inv", emission: "emit_color", emissionWeight: "emission",
		transmission: "transparency", ior: "trans_ior", coat: "coating", coatRoughness: "coat_roughness",
	},
	{ // 3ds Max's PBR Material (Metal/Rough)
		prefix: "3dsMax|main|", color: "basecolor", metalness: "metalness",
		roughness: "roughness", inverted: "useGlossiness", emission: "emit_color",
	},
	{ // 3ds Max's PBR Material (Spec/Gloss)
		prefix: "3dsMax|main|", color: "basecolor",
		roughness: "glossiness", inverted: "useGlossiness", emission: "emit_color",
	},
}

// dialectOf returns nil for a plain Lambert or Phong material.
func dialectOf(material *object) *dialect {
	for i := range dialects {
		d := &dialects[i]
		has := func(name string) bool { return name == "" || material.own(d.prefix+name) != nil }
		if has(d.color) && has(d.roughness) && has(d.metalness) {
			return d
		}
	}
	return nil
}

func (d *dialect) isGlossiness(material *object) bool {
	return d != nil && d.inverted != "" && material.number(d.prefix+d.inverted, 0) == 1
}
