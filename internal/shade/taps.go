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

// location says what the columns of taps and lookups were worked out for. A material's maps are often of one size,
// and then share them.
type location struct {
	axes      [2]kernel.Axis
	levelBias float32
	// several counts the fragments that have more than one tap.
	several int32
}

// filterTaps filters a texture anisotropically. Every fragment has a first tap, and each further round serves
// fewer of them.
func (s *Shader) filterTaps(t *kernel.Texture, out *kernel.Colors) {
	taps := &s.taps
	if s.located.axes != t.Axes || s.located.levelBias != t.LevelBias {
		taps.Most = float32(s.uniforms.Anisotropy)
		if s.uniforms.Mode.IsPhysical() {
			s.kernels.LocateTapsWithin(t, &s.coords, &s.fragments, &s.slopes, taps, &s.lookups, s.count)
		} else {
			s.kernels.LocateTaps(t, &s.coords, taps, &s.lookups, s.count)
		}
		s.located = location{t.Axes, t.LevelBias, taps.Left}
	}
	s.fetch(t, out)
	for taps.Next, taps.Left = 1, s.located.several; taps.Left > 0; taps.Next++ {
		s.kernels.FilterTap(t, taps, &s.lookups, out, s.count)
	}
}
