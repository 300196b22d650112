package shade

import (
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// These are short cuts through Shade for the commonest materials. They change no bit of the result.

// loneMap returns a material's base map if it has no other, and that one needs only what LocateTexels does.
func (s *Shader) loneMap(material *Material) *sampler {
	base, uvs := material.maps[mesh.BaseSlot], &s.instance.Mesh.UVs
	if !material.hasLoneMap || s.takesTaps(base) || s.uniforms.confines() {
		return nil
	}
	if base.uvSet >= len(uvs) || len(uvs[base.uvSet].Values) == 0 {
		return nil
	}
	return base
}

func (m *Material) findLoneMap() {
	base := m.maps[mesh.BaseSlot]
	m.hasLoneMap = base != nil && base.filtering == (filtering{}) && base.IsPlain() && m.coverage == nil
	for slot, use := range m.maps {
		m.hasLoneMap = m.hasLoneMap && (use == nil || mesh.Slot(slot) == mesh.BaseSlot)
	}
}

// painted is the batch that Paint shaded last, while the columns still hold what was worked out for its runs.
type painted struct {
	instance *Instance
	material *Material
	runs     []int32
}

// Paint is Shade followed by the Encode kernel, for solid surfaces under Lambert's light. For other batches it
// does nothing, and reports false.
func (s *Shader) Paint(uniforms *Uniforms, b *Batch, out *kernel.Ints) bool {
	material := b.Material
	if uniforms.Mode != Lambert || uniforms.Wire.Width > 0 || uniforms.confines() ||
		material.Unlit || material.Alpha == mesh.Blend || b.Instance.VertexColors {
		return false
	}
	s.uniforms, s.instance = uniforms, b.Instance
	base := s.loneMap(material)
	if base == nil && material.maps[mesh.BaseSlot] != nil {
		return false
	}
	last := s.painted
	s.place(b.Codes, b.IDs, b.Origin)
	// Among large triangles, one batch often has the very runs of the one before.
	runs := s.fragments.RunID[:s.runCount]
	if last.instance != b.Instance || last.material != material || !slices.Equal(last.runs, runs) {
		s.findPlanes()
		s.fetchNormals()
		if base != nil {
			s.fetchCoords(base.uvSet)
		}
		s.matte = kernel.Matte{Normals: b.Instance.Normals, Color: [3]float32(material.BaseColor[:3])}
		last = painted{b.Instance, material, append(last.runs[:0], runs...)}
	}
	s.painted = last
	if base == nil {
		paint := s.kernels.PaintPlain
		if red := s.matte.Color[0]; s.matte.Color == [3]float32{red, red, red} {
			paint = s.kernels.PaintGrey
		}
		paint(&s.fragments, &s.runs, &s.triples, &s.matte, out, s.count)
		return true
	}
	s.kernels.LocateTexels(&s.fragments, &s.runs, &s.pairs, &base.Texture, &s.lookups, s.count)
	paint := s.kernels.PaintTextured
	if s.lookups.Minified == 0 {
		paint = s.kernels.PaintMagnified
	}
	paint(&s.fragments, &s.triples, &s.matte, &base.Texture, &s.lookups, out, s.count)
	return true
}
