package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// readMaps fills in the surface from the properties that every lit shading draws, and bends its normals.
func (s *Shader) readMaps(m *Material) {
	surface := &s.surface
	s.readColorSlot(&surface.Radiance, &m.Emissive, m, mesh.EmissiveSlot)
	if s.sample(m.maps[mesh.OcclusionSlot]) {
		s.rescale(&surface.Occlusion, &s.texel[mesh.Red], m.OcclusionStrength, 1-m.OcclusionStrength)
	} else {
		s.scaled(&surface.Occlusion, 1, nil, 0)
	}
	s.readSlot(&surface.Roughness, m.Roughness, m, mesh.RoughnessSlot)
	s.readSlot(&surface.Metallic, m.Metallic, m, mesh.MetallicSlot)
	s.bump(m.maps[mesh.NormalSlot], m.NormalScale)
}

// readSlot sets out to a factor, times the material's map in a slot if it has one.
func (s *Shader) readSlot(out *kernel.Floats, factor float32, m *Material, slot mesh.Slot) {
	s.scaled(out, factor, m.maps[slot], int(slot.Channel()))
}

func (s *Shader) readColorSlot(out *[3]kernel.Floats, factor *[3]float32, m *Material, slot mesh.Slot) {
	for i := range out {
		s.scaled(&out[i], factor[i], m.maps[slot], i)
	}
}

func (s *Shader) rescale(out, in *kernel.Floats, slope, offset float32) {
	s.line = [2]float32{slope, offset}
	s.kernels.Rescale(&s.line, in, out, s.count)
}

// bump bends the surface's normals by a normal map, if there is one.
func (s *Shader) bump(normals *sampler, scale float32) {
	if s.uniforms.Flat || !s.sample(normals) {
		return
	}
	s.findTangents()
	s.line = [2]float32{scale, scale * s.instance.Handedness}
	s.kernels.Bump(&s.fragments, &s.runs, &s.quads[3], &s.line, &s.texel, &s.surface, s.count)
	if s.uniforms.Mode.IsPhysical() && s.takesTaps(normals) {
		s.kernels.Bumpiness(&s.line[0], &s.texel, &s.taps, &s.variance, s.count)
	}
}

// findTangents takes the mesh's tangents, or else makes them follow the texture coordinates that were found last.
// With neither, they follow the mesh's x axis. It leaves their handedness in the last of quads.
func (s *Shader) findTangents() {
	switch m := s.instance.Mesh; {
	case len(m.Tangents.Values) > 0:
		s.findCorners(m.Tangents.Indices(m))
		s.kernels.FetchQuads(&m.Tangents.Values, &s.corners, &s.quads, s.runCount)
	case s.uvSet >= 0:
		s.kernels.DeriveTangents(&s.instance.Placement, &s.runs, &s.pairs, &s.quads, s.runCount)
	default:
		s.kernels.FetchQuads(&alongX, &s.corners, &s.quads, s.runCount)
	}
	tangents := (*[3]kernel.Gradient)(s.quads[:3])
	s.kernels.Directions(&s.fragments, tangents, &s.instance.Tangents, &s.surface.Tangent, s.count)
}

// alongX serves every corner, since all indices are clamped to its one tangent.
var alongX = [][4]float32{{1, 0, 0, 1}}
