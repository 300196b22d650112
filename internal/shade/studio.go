package shade

// studio turns the base colours into lit, tone-mapped ones.
func (s *Shader) studio(material *Material) {
	surface, uniforms := &s.surface, s.uniforms
	s.findNormals()
	if material.Plain || uniforms.needsPositions() {
		s.kernels.Positions(&s.fragments, &s.runs.Position, &s.instance.ToView, &surface.Position, s.count)
	}
	if uniforms.needsPositions() {
		s.unbumped = surface.Normal // shadows are cast by the geometry, which has no bumps
	}
	hasRig := s.findRig()
	even := hasRig && s.isEven(material)
	if even {
		s.scaled(&surface.Occlusion, 1, nil, 0)
	} else {
		s.readMaps(material)
	}
	if material.Plain {
		s.kernels.Recess(&uniforms.Ellipsoid, surface, s.count)
	}
	if uniforms.Occlusion != nil {
		s.kernels.Occlude(&s.fragments, uniforms.Occlusion, surface, s.count)
	}
	switch {
	case even:
		s.lightEven(material)
	case hasRig:
		s.kernels.LightStudio(&s.fragments, &s.rig, surface, &s.color, s.count)
	default:
		s.lightOneByOne()
	}
	s.kernels.ToneMapNeutral(&uniforms.Exposure, &surface.Radiance, &s.color, s.count)
}

func (s *Shader) lightOneByOne() {
	surface, uniforms := &s.surface, s.uniforms
	s.kernels.Environment(&s.fragments, &uniforms.Rays, &s.color, surface, s.count)
	for i := range uniforms.Lights {
		light, lit := &uniforms.Lights[i], &surface.Direct
		if len(light.Shadows) > 0 {
			s.lit, lit = surface.Direct, &s.lit
		}
		for j := range light.Shadows {
			s.kernels.Shadow(&light.Shadows[j], surface, lit, &s.unbumped, s.count)
		}
		if light.IsPoint != 0 {
			s.kernels.PointLight(&light.Light, lit, surface, s.count)
		} else {
			s.kernels.DirectionalLight(&light.Light, lit, surface, s.count)
		}
	}
}
