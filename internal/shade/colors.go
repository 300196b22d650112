package shade

import (
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

// applyVertexColors multiplies so many channels of the colour by the vertices'.
func (s *Shader) applyVertexColors(channels int) {
	m := s.instance.Mesh
	values := &m.Colors.Values
	if m.SRGBColors != nil {
		values = &m.SRGBColors
	}
	s.findCorners(m.Colors.Indices(m))
	s.kernels.FetchQuads(values, &s.corners, &s.quads, s.runCount)
	for i := range channels {
		s.kernels.Interpolate(&s.fragments, &s.quads[i], &s.scratch, s.count)
		if m.SRGBColors != nil && i < 3 {
			srgb.DecodeAll(s.scratch[:s.count])
		}
		s.kernels.Modulate(&s.scratch, &s.color[i], s.count)
	}
}

// hasVeil reports whether a material is blended only to stand in for glass, while its own alpha mode is another.
func (m *Material) hasVeil() bool {
	return m.Alpha == mesh.Blend && m.TrueCoverage != nil && m.TrueCoverage.Alpha != mesh.Blend
}

// applyVeil honours such a material's own alpha mode. The fragments' alpha comes as the material's own times the
// veil's. It leaves as the veil's alone, or as 0 where the own alpha cuts the surface out.
func (s *Shader) applyVeil(material *Material) {
	var veil, cutoff float32
	if own := material.TrueCoverage; own.Opacity > 0 {
		veil = material.BaseColor[3] / own.Opacity
	}
	if material.TrueCoverage.Alpha == mesh.Cutout {
		cutoff = material.AlphaCutoff * veil
	}
	alphas := s.color[3][:s.count]
	for i, alpha := range alphas {
		alphas[i] = veil
		if cutoff > 0 && alpha < cutoff {
			alphas[i] = 0
		}
	}
	if s.sample(material.maps[mesh.OpacitySlot]) {
		s.kernels.Modulate(&s.texel[3], &s.color[3], s.count)
	}
}
