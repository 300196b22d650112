package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// MaxAnisotropy is the most taps that one footprint gets.
const MaxAnisotropy = 16

// takesTaps says that a map is filtered by filterTaps. The physically based shadings always do, for the length of
// each footprint, but a map that asks for single texels or for no mipmaps gets what it asks for.
func (s *Shader) takesTaps(use *sampler) bool {
	smooth := !use.nearestMagnified && !use.nearestMinified && use.levels != mesh.NoMipmaps
	return smooth && (s.uniforms.Anisotropy > 1 || s.uniforms.Mode.IsPhysical())
}

// filterTaps filters a texture anisotropically. Every fragment has a first tap, and each further round serves
// fewer of them.
func (s *Shader) filterTaps(t *kernel.Texture, out *kernel.Colors) {
	taps := &s.taps
	taps.Most = float32(s.uniforms.Anisotropy)
	if s.uniforms.Mode.IsPhysical() {
		s.kernels.LocateTapsWithin(t, &s.coords, &s.fragments, &s.slopes, taps, &s.lookups, s.count)
	} else {
		s.kernels.LocateTaps(t, &s.coords, taps, &s.lookups, s.count)
	}
	s.fetch(t, out)
	for taps.Next = 1; taps.Left > 0; taps.Next++ {
		s.kernels.FilterTap(t, taps, &s.lookups, out, s.count)
	}
}
