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
	// In plain Go, the long kernels have more values than registers, and are slower than their parts.
	if !material.hasLoneMap || s.kernels.Lanes == 1 || s.takesTaps(base) || s.uniforms.confines() {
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
		// One value tells most smooth surfaces.
		if s.faces.Count = 0; base != nil && s.triples[0].First[0] == 0 {
			s.kernels.LightFaces(&s.triples, &s.matte, &s.faces, s.runCount)
		}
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
	s.paintTextured(&base.Texture, out)
	return true
}

func (s *Shader) paintTextured(t *kernel.Texture, out *kernel.Ints) {
	smooth, faces := s.kernels.PaintMagnified, s.kernels.PaintMagnifiedFaces
	if s.locateTexels(t) {
		smooth, faces = s.kernels.PaintTextured, s.kernels.PaintTexturedFaces
	}
	if int(s.faces.Count) == s.runCount {
		faces(&s.fragments, &s.matte, &s.faces, t, &s.lookups, out, s.count)
	} else {
		smooth(&s.fragments, &s.matte, &s.triples, t, &s.lookups, out, s.count)
	}
}

// locateTexels works out the weights and the footprints in a lone map, and reports whether any lookup is minified.
// Most batches are like the one before, so after one that had none it tries the quicker kernel first.
func (s *Shader) locateTexels(t *kernel.Texture) (minified bool) {
	if !s.wasMinified {
		s.kernels.LocateFinest(&s.fragments, &s.runs, &s.pairs, t, &s.lookups, s.count)
		if s.lookups.Minified == 0 {
			return false
		}
	}
	s.kernels.LocateTexels(&s.fragments, &s.runs, &s.pairs, t, &s.lookups, s.count)
	s.wasMinified = s.lookups.Minified > 0
	return s.wasMinified
}

// findRig reports whether the studio's lights suit the kernels that take them all at once.
func (s *Shader) findRig() bool {
	lights := s.uniforms.Lights
	if len(lights) != len(s.rig.Lights) {
		return false
	}
	for i := range lights {
		if lights[i].IsPoint != 0 || len(lights[i].Shadows) > 0 {
			return false
		}
		s.rig.Lights[i] = lights[i].Light
	}
	s.rig.Rays = s.uniforms.Rays
	return true
}

// isEven says that a material is the same in all of the batch's fragments.
func (s *Shader) isEven(m *Material) bool {
	return m.maps == [len(m.maps)]*sampler{} && !s.instance.VertexColors && !m.hasVeil()
}

func (s *Shader) lightEven(m *Material) {
	s.even = kernel.EvenMaterial{
		Color: [3]float32(m.BaseColor[:3]), Emissive: m.Emissive, Roughness: m.Roughness, Metallic: m.Metallic,
	}
	s.kernels.LightEven(&s.fragments, &s.rig, &s.surface, &s.even, s.count)
}
