package usd

import (
	"cmp"
	"slices"
	"strings"

	"softrender/internal/mesh/format/usd/compose"
)

// The properties of a surface, which are those of UsdPreviewSurface.
const (
	diffuse = iota
	emissive
	metallic
	roughness
	opacity
	opacityThreshold
	normal
	occlusion
	transmission
	// Only the physically based shadings draw those from here on.
	ior
	clearcoat
	clearcoatRoughness
	specularColor
	propertyCount
)

// look is a material's surface, before it is fitted to a mesh's primvars.
type look struct {
	name   string
	inputs [propertyCount]input
	unlit  bool
	// colorPrimvar and opacityPrimvar name the primvars that it shows, and uvNames the two or fewer that it reads as UVs.
	colorPrimvar, opacityPrimvar string
	uvNames                      []string
}

// lookOf returns the look that is bound to a prim. It is nil if there is none that can be drawn.
func (r *reader) lookOf(p *prim) *look {
	path := p.boundMaterial()
	if path == "" {
		return nil
	}
	material := p.find(path)
	if material == nil {
		r.warn("the material %s does not exist; drawn without it", path)
		return nil
	}
	identity := material.Identity()
	l, known := r.looks[identity]
	if !known {
		l = r.readLook(material)
		r.looks[identity] = l
	}
	return l
}

// readLook takes the first of a material's surface shaders that is of a known kind.
func (r *reader) readLook(material *prim) *look {
	l := new(look)
	_, l.name = compose.SplitPath(material.Path)
	var shaders []*prim
	for _, output := range append([]string{"outputs:surface", "outputs:mtlx:surface"}, material.PropertyNames("outputs:")...) {
		if strings.HasSuffix(output, ":surface") {
			shaders = append(shaders, material.follow(output).shader)
		}
	}
	for child := range material.children {
		if child.text("info:id") == "UsdPreviewSurface" {
			shaders = append(shaders, child)
		}
	}
	if !slices.ContainsFunc(shaders, func(shader *prim) bool { return shader != nil && l.readSurface(shader) }) {
		r.warn("the material %s has no surface shader of a kind that is read; drawn without it", material.Path)
		return nil
	}
	if !r.loader.Wanted.Physical {
		clear(l.inputs[ior:])
	}
	l.colorPrimvar, l.opacityPrimvar = l.inputs[diffuse].primvar, l.inputs[opacity].primvar
	for property, in := range l.inputs {
		if in.primvar != "" && property != diffuse && property != opacity {
			r.warn("the material %s reads the primvar %q for something other than colour or opacity; that is left out", material.Path, in.primvar)
		}
		if in.texture == nil || slices.Contains(l.uvNames, in.texture.uvName) {
			continue
		}
		if len(l.uvNames) < 2 {
			l.uvNames = append(l.uvNames, in.texture.uvName)
		} else {
			r.warn("%s uses more than two sets of texture coordinates; the first stands in for the others", material.Path)
		}
	}
	return l
}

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
			roughness: {"specular_roughness", 0.2}, opacity: {"opacity", 1}, normal: {"normal", 0}, transmission: {"transmission", 0},
			ior: {"specular_IOR", 1.5}, clearcoat: {"coat", 0}, clearcoatRoughness: {"coat_roughness", 0.1},
		})
		weigh(diffuse, term{"base", 1})
		weigh(emissive, term{"emission", 0})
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
			diffuse: {"base_color", 1}, emissive: {"emissive", 0}, metallic: {"metallic", 1}, roughness: {"roughness", 1},
			opacity: {"alpha", 1}, normal: {"normal", 0}, occlusion: {"occlusion", 1}, transmission: {"transmission", 0},
			ior: {"ior", 1.5}, clearcoat: {"clearcoat", 0}, clearcoatRoughness: {"clearcoat_roughness", 0},
		})
	case "realitykit_pbr":
		l.read(shader, dialect{
			diffuse: {"baseColor", 0.18}, emissive: {"emissiveColor", 0}, metallic: {"metallic", 0}, roughness: {"roughness", 0.5},
			opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0}, normal: {"normal", 0},
			occlusion: {"ambientOcclusion", 1}, clearcoat: {"clearcoat", 0}, clearcoatRoughness: {"clearcoatRoughness", 0},
		})
	case "realitykit_unlit":
		l.read(shader, dialect{diffuse: {"color", 0.18}, opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0}})
		l.unlit = true
	default:
		return l.readMDL(shader, cmp.Or(shader.text("info:mdl:sourceAsset:subIdentifier"), shader.text("info:mdl:sourceAsset")))
	}
	return true
}

func (l *look) readPreviewSurface(shader *prim) {
	l.read(shader, dialect{
		diffuse: {"diffuseColor", 0.18}, emissive: {"emissiveColor", 0}, metallic: {"metallic", 0}, roughness: {"roughness", 0.5},
		opacity: {"opacity", 1}, opacityThreshold: {"opacityThreshold", 0}, normal: {"normal", 0}, occlusion: {"occlusion", 1},
		ior: {"ior", 1.5}, clearcoat: {"clearcoat", 0}, clearcoatRoughness: {"clearcoatRoughness", 0.01},
	})
	if shader.inputOr(term{"useSpecularWorkflow", 0}).value[0] != 0 {
		l.inputs[metallic], l.inputs[specularColor] = input{}, shader.inputOr(term{"specularColor", 0})
	}
	if shader.input("displacement", 0).texture != nil {
		shader.reader.warn("%s has a displacement map; drawn without it", shader.Path)
	}
}
