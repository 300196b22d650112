package shade

import "softrender/internal/kernel"

// gatherEnvironment fills in the light that arrives at each of the material's lobes from the environment.
func (s *Shader) gatherEnvironment(m *Material) {
	key, in := s.uniforms.Key, &s.arriving
	if key != nil {
		s.findIncident(m, key)
		s.scaled(&s.ones, 1, nil, 0)
	}
	shadow := func(direction *[3]kernel.Floats, roughness *kernel.Floats, light *[3]kernel.Floats) {
		if key != nil {
			s.kernels.BlockKey(&key.Light, &s.incident.Arriving, direction, roughness, light, s.count)
		}
	}
	even := func(normal, light *[3]kernel.Floats) {
		s.kernels.EnvironmentIrradiance(s.uniforms.Environment, normal, light, s.count)
		shadow(normal, &s.ones, light)
	}
	mirrored := func(lobe *kernel.Gloss, light *[3]kernel.Floats) {
		s.kernels.EnvironmentRadiance(s.uniforms.Environment, &lobe.Mirror, &lobe.Roughness, light, s.count)
		shadow(&lobe.Mirror, &lobe.Roughness, light)
	}
	even(&s.surface.Normal, &in.front)
	mirrored(&s.lobes.Base, &in.base)
	if m.coated {
		mirrored(&s.lobes.Coat, &in.coat)
	}
	if m.translucent {
		for i := range s.directions {
			s.rescale(&s.directions[i], &s.surface.Normal[i], -1, 0)
		}
		even(&s.directions, &in.back)
	}
}

// addArriving adds what each lobe shows of the light that arrives from all round, less the occlusion.
func (s *Shader) addArriving(m *Material) {
	in := &s.arriving
	s.kernels.AddEnvironment(&in.front, &in.base, &s.lobes, &s.surface, s.count)
	if m.coated {
		s.kernels.AddReflected(&s.lobes.Coat.Mirrored, &in.coat, &s.surface, s.count)
	}
	if m.translucent {
		s.kernels.AddReflected(&s.lobes.Back, &in.back, &s.surface, s.count)
	}
}

// findIncident works out how much of a light reaches each fragment, after its falloff and its shadows.
func (s *Shader) findIncident(m *Material, light *Light) {
	s.kernels.Incidence(&light.Source, &light.Falloff, &s.surface, &s.incident, s.count)
	if len(light.Shadows) > 0 && (m.translucent || m.transmits) {
		// The shadow is tested just off the surface, which would otherwise shadow its own far side.
		s.kernels.FaceLight(&s.incident, &s.unbumped, s.count)
	}
	for i := range light.Shadows {
		s.kernels.Shadow(&light.Shadows[i], &s.surface, &s.incident.Arriving, &s.unbumped, s.count)
	}
}

// addLight adds what each of the material's lobes shows of one light.
func (s *Shader) addLight(m *Material, light *Light) {
	s.findIncident(m, light)
	k, n, l, in, surface, lobes := s.kernels, s.count, &light.Light, &s.incident, &s.surface, &s.lobes
	k.DiffuseLight(l, in, surface, lobes, n)
	if m.grained {
		k.StretchedLight(l, in, surface, &lobes.Base, &s.layers, n)
	} else {
		k.GlossLight(l, in, surface, &lobes.Base, n)
	}
	if m.coated {
		k.GlossLight(l, in, surface, &lobes.Coat, n)
	}
	if m.sheeny {
		k.SheenLight(l, in, surface, &s.sheenAlbedo, &s.layers, lobes, n)
	}
	if m.translucent {
		k.BackLight(l, in, surface, lobes, n)
	}
	if m.transmits {
		s.line[0] = m.frosting()
		// The size that a user's light is given for its highlights would make a large glare of it in clear glass.
		s.pointLike = kernel.Light{Source: l.Source, Color: l.Color}
		k.ThroughLight(&s.pointLike, in, surface, &s.glossAlbedo, &s.line[0], lobes, n)
	}
}
