package usd

import "strings"

// readMDL reads the inputs of Omniverse's two stock materials, and reports whether the shader is one of them.
// No MDL is compiled.
func (l *look) readMDL(shader *prim, name string) bool {
	switch {
	case strings.Contains(name, "OmniPBR"):
		l.readOmniPBR(shader)
	case strings.Contains(name, "OmniGlass"):
		l.read(shader, dialect{
			diffuse: {"glass_color", 1}, roughness: {"frosting_roughness", 0}, ior: {"glass_ior", 1.491},
		})
		l.inputs[transmission] = input{value: ones, given: true}
	default:
		return false
	}
	return true
}

func (l *look) readOmniPBR(shader *prim) {
	l.read(shader, dialect{
		diffuse: {"diffuse_color_constant", 0.2}, metallic: {"metallic_constant", 0},
		roughness: {"reflection_roughness_constant", 0.5},
	})
	isOn := func(name string) bool { return shader.inputOr(term{name, 0}).value[0] > 0 }
	var zero [4]float64
	transform := placing(shader.inputVector("texture_scale", ones), shader.inputVector("texture_rotate", zero)[0],
		shader.inputVector("texture_translate", zero))
	lay := func(property int, name string, channel int) {
		if use := shader.input(name, 0).texture; use != nil {
			use.transform, use.channel = transform, channel
			l.inputs[property].texture = use
		}
	}
	lay(diffuse, "diffuse_texture", allChannels)
	l.inputs[diffuse] = l.inputs[diffuse].times(shader.inputOr(term{"diffuse_tint", 1}))
	lay(normal, "normalmap_texture", allChannels)
	for channel, use := range [...]struct {
		property      int
		file, enabled string
	}{
		{occlusion, "ao_texture", "ao_to_diffuse"},
		{roughness, "reflectionroughness_texture", "reflection_roughness_texture_influence"},
		{metallic, "metallic_texture", "metallic_texture_influence"},
	} {
		switch {
		case !isOn(use.enabled):
		case isOn("enable_ORM_texture"):
			lay(use.property, "ORM_texture", channel)
		default:
			lay(use.property, use.file, 0)
		}
	}
	if isOn("enable_emission") {
		l.inputs[emissive] = shader.inputOr(term{"emissive_color", 1})
		lay(emissive, "emissive_color_texture", allChannels)
	}
	if isOn("enable_opacity") {
		l.read(shader, dialect{opacity: {"opacity_constant", 1}, opacityThreshold: {"opacity_threshold", 0}})
		if isOn("enable_opacity_texture") {
			lay(opacity, "opacity_texture", 0)
		}
	}
}
