package usd

import (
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
	// colorPrimvar and opacityPrimvar name the primvars that it shows, and uvNames the one or two read as UVs.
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
	preferred := []string{"outputs:surface", "outputs:mtlx:surface"}
	for _, output := range append(preferred, material.PropertyNames("outputs:")...) {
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
			r.warn("the material %s reads the primvar %q for neither colour nor opacity; drawn without it",
				material.Path, in.primvar)
		}
		if in.texture == nil || slices.Contains(l.uvNames, in.texture.uvName) {
			continue
		}
		if len(l.uvNames) < 2 {
			l.uvNames = append(l.uvNames, in.texture.uvName)
		} else {
			r.warn("%s uses more than two sets of texture coordinates; the first stands in for the others",
				material.Path)
		}
	}
	return l
}
