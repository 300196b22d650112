package usd

import (
	"cmp"
	"strings"
)

// term is the name of a shader's input, and its default.
type term struct {
	name      string
	otherwise float64
}

// dialect gives a kind of shader's terms for the properties that it has.
type dialect [propertyCount]term

func (l *look) read(shader *prim, terms dialect) {
	for property, term := range terms {
		if term.name != "" {
			l.inputs[property] = shader.inputOr(term)
		}
	}
}

func (p *prim) inputOr(t term) input {
	in := p.input(t.name, 0)
	if !in.given {
		in.value = [4]float64{t.otherwise, t.otherwise, t.otherwise, t.otherwise}
	}
	in.given = true
	return in
}

// readSurface reports whether the shader is of a known kind.
func (l *look) readSurface(shader *prim) bool {
	id := strings.TrimSuffix(strings.TrimPrefix(shader.text("info:id"), "ND_"), "_surfaceshader")
	weigh := func(property int, weight term) { l.inputs[property] = l.inputs[property].times(shader.inputOr(weight)) }
	switch id {
	case "UsdPreviewSurface":
		l.readPreviewSurface(shader)
	case "standard_surface", "standard_surface_surfaceshader_100":
		l.read(shader, dialect{
			diffuse: {"base_color", 0.8}, emissive: {"emission_color", 1}, metallic: {"metalness", 0},
			roughness: {"specular_roughness", 0.2}, opacity: {"opacity", 1}, normal: {"normal", 0},
			transmission: {"transmission", 0}, ior: {"specular_IOR", 1.5}, clearcoat: {"coat", 0},
			clearcoatRoughness: {"coat_roughness", 0.1},
		})
		weigh(diffuse, term{"base", 1})
		weigh(emissive, term{"emission", 0})
		if l.inputs[clearcoat].value[0] == 1 {
			weigh(diffuse, term{"coat_color", 1}) // a full coat tints all that lies under it
		}
	case "open_pbr_surface":
		l.read(shader, dialect{
			diffuse: {"base_color", 0.8}, emissive: {"emission_color", 1}, metallic: {"base_metalness", 0},
			roughness: {"specular_roughness", 0.3}, opacity: {"geometry_opacity", 1}, normal: {"geometry_normal", 0},
			transmission: {"transmission_weight", 0}, ior: {"specular_ior", 1.5}, clearcoat: {"coat_weight", 0},
			clearcoatRoughness: {"coat_roughness", 0},
		})
		weigh(diffuse, term{"base_weight", 1})
		weigh(emissive, term{"emission_luminance", 0})
	case "gltf_pbr":
		l.read(shader, dialect{
			diffuse: {"base_color", 1}, emissive: {"emissive", 0}, metallic: {"metallic", 1},
			roughness: {"roughness", 1}, opacity: {"alpha", 1}, normal: {"normal", 0}, occlusion: {"occlusion", 1},
			transmission: {"transmission", 0}, ior: {"ior", 1.5}, clearcoat: {"clearcoat", 0},
			clearcoatRoughness: {"clearcoat_roughness", 0},
		})
	case "realitykit_pbr":
		l.read(shader, dialect{
			diffuse: {"baseColor", 0.18}, emissive: {"emissiveColor", 0}, metallic: {"metallic", 0},
			roughness: {"roughness", 0.5}, opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0},
			normal: {"normal", 0}, occlusion: {"ambientOcclusion", 1}, clearcoat: {"clearcoat", 0},
			clearcoatRoughness: {"clearcoatRoughness", 0},
		})
	case "realitykit_unlit":
		l.read(shader, dialect{
			diffuse: {"color", 0.18}, opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0},
		})
		l.unlit = true
	default:
		return l.readMDL(shader, cmp.Or(shader.text("info:mdl:sourceAsset:subIdentifier"),
			shader.text("info:mdl:sourceAsset")))
	}
	return true
}

func (l *look) readPreviewSurface(shader *prim) {
	l.read(shader, dialect{
		diffuse: {"diffuseColor", 0.18}, emissive: {"emissiveColor", 0}, metallic: {"metallic", 0},
		roughness: {"roughness", 0.5}, opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0},
		normal: {"normal", 0}, occlusion: {"occlusion", 1}, ior: {"ior", 1.5}, clearcoat: {"clearcoat", 0},
		clearcoatRoughness: {"clearcoatRoughness", 0.01},
	})
	if shader.inputOr(term{"useSpecularWorkflow", 0}).value[0] != 0 {
		l.inputs[metallic], l.inputs[specularColor] = input{}, shader.inputOr(term{"specularColor", 0})
	}
	if shader.input("displacement", 0).texture != nil {
		shader.reader.warn("%s has a displacement map; drawn without it", shader.Path)
	}
}
