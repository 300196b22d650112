package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// Physical is the share of Uniforms that only the physically based shadings read.
type Physical struct {
	Environment *kernel.EnvironmentMap
	// EnvironmentVisible is set where the environment is the picture's background, and so shows through glass.
	EnvironmentVisible bool
	// Key stands for the brightest part of the environment, where that casts shadows. Otherwise it is nil.
	Key     *Light
	ToneMap ToneMap
	// Unit is the length of view space's unit in the world.
	Unit float64
	// Backdrop is what glass shows. Without one, glass is merely see-through, by its alpha.
	Backdrop *Backdrop
	// Linear leaves out the tone map, for the picture that becomes the Backdrop.
	Linear bool
	// Traced, if set, is all the light that arrives. Of the Backdrop, only the Page then counts.
	Traced Traced
}

// physicalColumns are the working arrays of the physically based shadings. Like columns, they hold no pointers.
type physicalColumns struct {
	layers   kernel.Layers
	lobes    kernel.Lobes
	variance kernel.Floats
	arriving arriving
	incident kernel.Incident
	behind   kernel.Behind
	// directions and ones are scratch.
	directions [3]kernel.Floats
	ones       kernel.Floats
}

// arriving is the light from all round that each lobe takes: irradiance over π on the surface's two sides, and
// radiance blurred by each GGX lobe.
type arriving struct {
	front, back, base, coat [3]kernel.Floats
}

// physical turns the base colours into lit, tone-mapped ones.
func (s *Shader) physical(m *Material) {
	uniforms := s.uniforms
	if s.physicalColumns == nil {
		s.physicalColumns, s.glossAlbedo = new(physicalColumns), GlossAlbedo()
	}
	s.readSurface(m)
	s.findLobes(m)

	if uniforms.Traced != nil {
		s.addTraced(m)
	} else {
		s.addLights(m)
	}

	if uniforms.Linear {
		for i := range s.surface.Radiance {
			s.rescale(&s.color[i], &s.surface.Radiance[i], uniforms.Exposure, 0)
		}
	} else {
		uniforms.ToneMap.Apply(s.kernels, &uniforms.Exposure, &s.surface.Radiance, &s.color, s.count)
		if m.Alpha == mesh.Blend {
			s.kernels.KeepHighlights(&uniforms.Exposure, &s.surface, &s.color[3], s.count)
		}
	}
	if m.transmits {
		s.letBackgroundThrough(m)
	}
}

// addLights adds what the lobes show of the environment, of the lights and of what lies behind glass.
func (s *Shader) addLights(m *Material) {
	uniforms := s.uniforms
	if uniforms.Occlusion != nil && !m.IsClear() {
		s.kernels.Occlude(&s.fragments, uniforms.Occlusion, &s.surface, s.count)
	}
	s.gatherEnvironment(m)
	s.addArriving(m)
	for i := range uniforms.Lights {
		s.addLight(m, &uniforms.Lights[i])
	}
	if m.transmits {
		s.seeThrough(m)
	}
}

// findLobes shares the light that arrives among the material's layers, from the top one down.
func (s *Shader) findLobes(m *Material) {
	k, n, surface, layers, lobes := s.kernels, s.count, &s.surface, &s.layers, &s.lobes
	k.StartLobes(&s.fragments, &s.uniforms.Rays, surface, lobes, n)
	if m.coated {
		k.CoatLobe(&s.glossAlbedo, layers, surface, lobes, n)
	}
	if m.sheeny {
		s.sheenAlbedo = SheenAlbedo()
		k.SheenLobe(&s.sheenAlbedo, layers, surface, lobes, n)
	}
	k.Reflectance(&m.headOn, &s.color, layers, lobes, n)
	if m.filmed {
		k.ThinFilm(&m.IridescenceIOR, layers, surface, lobes, n)
	}
	k.BaseLobes(&s.glossAlbedo, &s.color, surface, lobes, n)
	if m.grained {
		k.StretchGloss(&s.glossAlbedo, layers, surface, lobes, n)
		k.BendMirror(layers, surface, lobes, n)
	}
	if m.transmits {
		s.divert(m, &layers.Transmission, (*[3]kernel.Floats)(s.color[:3]), &lobes.Through)
	}
	if m.translucent {
		s.divert(m, &layers.DiffuseTransmission, &layers.DiffuseTransmissionColor, &lobes.Back)
	}
}

// divert makes a lobe of light that has crossed the material, out of a share of the diffuse one.
func (s *Shader) divert(m *Material, share *kernel.Floats, tint, lobe *[3]kernel.Floats) {
	s.kernels.Divert(share, tint, &s.lobes, lobe, s.count)
	// A traced path is dimmed by the length that it really goes in the glass.
	if m.absorbs && (s.uniforms.Traced == nil || lobe != &s.lobes.Through) {
		const most = 1e30 // finite, so that a thickness of 0 absorbs nothing
		for i, halvings := range m.halvings {
			s.triple[i] = float32(min(halvings*s.uniforms.Unit, most))
		}
		s.kernels.Absorb(&s.triple, &s.layers.Thickness, lobe, s.count)
	}
}
