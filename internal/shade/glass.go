package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// Backdrop is what lies behind the nearest glass.
type Backdrop struct {
	// Picture is the view without that glass, in exposed linear light, premultiplied by its coverage.
	Picture kernel.Texture
	// Refraction has the camera's share filled in, with the Blur of glass whose index is 1.5.
	Refraction kernel.Refraction
	Page       kernel.Page
}

// Transmits says that the material is glass in some part, which shows what lies behind it.
func (m *Material) Transmits() bool { return m.transmits }

// IsClear says that the material is mostly glass all over, so that it neither casts shadows nor occludes.
func (m *Material) IsClear() bool {
	return m.transmits && m.TransmissionMap == nil && m.Transmission*(1-m.Metallic) > 0.5
}

// frosting scales the roughness for the light that passes through. A rough boundary scatters nothing where the index
// does not change. The ramp is the one that Khronos' sample viewer uses, which reaches 1 at an index of 1.5.
func (m *Material) frosting() float32 { return min(max(float32(2*m.IOR)-2, 0), 1) }

// frostedTaps lie on a turned square, in widths of the blur. Their mean hides the blocks of a coarse level.
var (
	frostedTaps = [][2]float32{{-0.2, -0.6}, {0.6, -0.2}, {0.2, 0.6}, {-0.6, 0.2}}
	polishedTap = [][2]float32{{0, 0}}
)

// seeThrough adds the light that comes through glass, and leaves in behind.Clear how much of the background does.
func (s *Shader) seeThrough(m *Material) {
	uniforms, behind := s.uniforms, &s.behind
	for i := range behind.Light {
		s.scaled(&behind.Light[i], 0, nil, 0)
		s.scaled(&behind.Covered[i], 0, nil, 0)
	}
	switch {
	case uniforms.Backdrop == nil:
	case m.Dispersion > 0 && m.Thickness > 0:
		// KHR_materials_dispersion: red and blue lie half the Abbe number's spread to either side of green.
		spread := float32((m.IOR - 1) * 0.025 * m.Dispersion)
		for channel, ior := range [3]float32{m.IOR - spread, m.IOR, m.IOR + spread} {
			s.lookBehind(m, max(ior, 1), channel, channel+1)
		}
	default:
		s.lookBehind(m, m.IOR, 0, 3)
	}
	s.line[0] = kernel.LinearRange / uniforms.Exposure
	s.kernels.SeeThrough(&s.line[0], behind, &s.lobes, &s.surface, s.count)

	if uniforms.Backdrop != nil && uniforms.EnvironmentVisible {
		for i := range behind.Clear {
			s.kernels.Modulate(&behind.Clear[i], &s.arriving.back[i], s.count)
			s.line[0] = 1
			s.kernels.AddScaled(&s.line[0], &s.arriving.back[i], &s.surface.Radiance[i], s.count)
			s.scaled(&behind.Clear[i], 0, nil, 0)
		}
	}
}

// lookBehind follows the rays of some channels through the glass. It reads the backdrop into behind and, where the
// environment is visible, that into arriving.back.
func (s *Shader) lookBehind(m *Material, ior float32, fromChannel, toChannel int) {
	backdrop, r := s.uniforms.Backdrop, &s.refraction
	*r = backdrop.Refraction
	alphaScale := m.frosting() * m.frosting()
	r.OverIOR, r.Blur[0], r.Blur[1] = 1/ior, r.Blur[0]*alphaScale, r.Blur[1]*alphaScale
	taps := frostedTaps
	if m.Roughness == 0 {
		taps = polishedTap
	}
	s.uvSet, s.sampled = -1, nil // the columns of the maps are taken over
	for _, r.Tap = range taps {
		s.kernels.Refract(r, &s.fragments, &s.surface, &s.layers.Thickness, &s.coords, &s.directions, s.count)
		s.filter(&backdrop.Picture, &s.texel)
		s.line[0] = 1 / float32(len(taps))
		for i := fromChannel; i < toChannel; i++ {
			s.kernels.AddScaled(&s.line[0], &s.texel[i], &s.behind.Light[i], s.count)
			s.kernels.AddScaled(&s.line[0], &s.texel[mesh.Alpha], &s.behind.Covered[i], s.count)
		}
	}
	if s.uniforms.EnvironmentVisible {
		// A facet turns a refracted ray about half as far as a reflected one, and alpha is roughness squared.
		const rootHalf = 0.7071
		s.rescale(&s.scratch, &s.surface.Roughness, rootHalf*m.frosting(), 0)
		light := (*[3]kernel.Floats)(s.texel[:3])
		s.kernels.EnvironmentRadiance(s.uniforms.Environment, &s.directions, &s.scratch, light, s.count)
		for i := fromChannel; i < toChannel; i++ {
			copy(s.arriving.back[i][:s.count], light[i][:])
		}
	}
}

// UnknownPage is a transparent background, which may end up over anything. Mid-grey keeps the tint of glass in view
// on light pages and on dark ones.
var UnknownPage = kernel.Page{Tint: [3]float32{0.5, 0.5, 0.5}}

// letBackgroundThrough gives glass its alpha.
func (s *Shader) letBackgroundThrough(m *Material) {
	s.page = UnknownPage
	if backdrop := s.uniforms.Backdrop; backdrop != nil {
		s.page = backdrop.Page
	}
	if m.AlphaMode(s.instance.VertexColors) == mesh.Blend {
		s.page.Opacity = 0 // blending takes no colour above 1
	}
	s.kernels.Sheer(&s.page, &s.behind, &s.color, s.count)
}
