package shade

import "softrender/internal/kernel"

// studio turns the base colours into lit, tone-mapped ones.
func (s *Shader) studio(material *Material) {
	surface, uniforms := &s.surface, s.uniforms
	s.findNormals()
	if material.Plain || uniforms.needsPositions() {
		s.kernels.Positions(&s.fragments, &s.runs.Position, &s.instance.ToView, &surface.Position, s.count)
		s.unbumped = surface.Normal // shadows are cast by the geometry, which has no bumps
	}
	s.readMaps(material)
	if material.Plain {
		s.kernels.Recess(&uniforms.Ellipsoid, surface, s.count)
	}
	if uniforms.Occlusion != nil {
		s.kernels.Occlude(&s.fragments, uniforms.Occlusion, surface, s.count)
	}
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
	s.kernels.ToneMap(&uniforms.Exposure, surface, &s.color, s.count)
}

func (s *Shader) readMaps(material *Material) {
	const red, green, blue = 0, 1, 2
	surface := &s.surface
	for i := range surface.Radiance {
		s.scaled(&surface.Radiance[i], material.Emissive[i], material.emissive, i)
	}
	if s.sample(material.occlusion) {
		s.line = [2]float32{material.OcclusionStrength, 1 - material.OcclusionStrength}
		s.kernels.Rescale(&s.line, &s.texel[red], &surface.Occlusion, s.count)
	} else {
		s.scaled(&surface.Occlusion, 1, nil, 0)
	}
	s.scaled(&surface.Roughness, material.Roughness, material.roughness, green)
	s.scaled(&surface.Metallic, material.Metallic, material.metallic, blue)
	if !s.uniforms.Flat && s.sample(material.normal) {
		s.bump(material.NormalScale)
	}
}

// bump applies the normal map that was just sampled.
func (s *Shader) bump(scale float32) {
	if m := s.instance.Mesh; len(m.Tangents.Values) > 0 {
		s.findCorners(m.Tangents.Indices(m))
		s.kernels.FetchQuads(&m.Tangents.Values, &s.corners, &s.quads, s.runCount)
	} else {
		s.kernels.DeriveTangents(&s.instance.Placement, &s.runs, &s.pairs, &s.quads, s.runCount)
	}
	tangents := (*[3]kernel.Gradient)(s.quads[:3])
	s.kernels.Directions(&s.fragments, tangents, &s.instance.Tangents, &s.surface.Tangent, s.count)
	s.line = [2]float32{scale, scale * s.instance.Handedness}
	s.kernels.Bump(&s.fragments, &s.runs, &s.quads[3], &s.line, &s.texel, &s.surface, s.count)
}
