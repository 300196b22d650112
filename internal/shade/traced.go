package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// Traced is the light of photo shading, which was worked out beforehand for every fragment of the picture.
type Traced interface {
	// Light fills in what arrives at n fragments with the given normals. Several goroutines call it at once.
	Light(f *kernel.Fragments, normals *[3]kernel.Floats, out *TracedLight, n int)
}

// TracedLight is the mean radiance under each lobe, from all lights and surfaces together.
type TracedLight struct {
	Front, Base *[3]kernel.Floats
	// Layered asks for the rest too. Clear is the share of the picture's background that shows through glass.
	Layered                    bool
	Coat, Back, Through, Clear *[3]kernel.Floats
}

// Darken gives a lane no light.
func (t *TracedLight) Darken(lane int) {
	for _, columns := range [...]*[3]kernel.Floats{t.Front, t.Base, t.Coat, t.Back, t.Through, t.Clear} {
		columns[0][lane], columns[1][lane], columns[2][lane] = 0, 0, 0
	}
}

// addTraced adds what each lobe shows of the traced light. That has its own occlusion, so a map of it is left out.
func (s *Shader) addTraced(m *Material) {
	in, behind := &s.arriving, &s.behind
	s.traced = TracedLight{
		Front: &in.front, Base: &in.base, Layered: m.coated || m.translucent || m.transmits,
		Coat: &in.coat, Back: &in.back, Through: &behind.Light, Clear: &behind.Covered,
	}
	s.uniforms.Traced.Light(&s.fragments, &s.surface.Normal, &s.traced, s.count)
	s.scaled(&s.surface.Occlusion, 1, nil, 0)
	s.addArriving(m)
	if m.transmits {
		for i := range behind.Covered {
			s.rescale(&behind.Covered[i], &behind.Covered[i], -1, 1)
		}
		s.line[0] = 1
		s.kernels.SeeThrough(&s.line[0], behind, &s.lobes, &s.surface, s.count)
	}
}

// Sampler returns the map in a slot and its UV set. It is nil if the material has none, or the mode reads none.
func (m *Material) Sampler(slot mesh.Slot) (t *kernel.Texture, uvSet int) {
	if use := m.maps[slot]; use != nil {
		return &use.Texture, use.uvSet
	}
	return nil, 0
}

// Coated says that the material has a clearcoat.
func (m *Material) Coated() bool { return m.coated }

// Translucent says that the material scatters light through itself, as a leaf does.
func (m *Material) Translucent() bool { return m.translucent }

// Absorption says how often each channel is halved in a world unit of the material's volume.
func (m *Material) Absorption() [3]float64 { return m.halvings }

// GrainTurn is the angle from the tangent to the direction of the material's anisotropy.
func (m *Material) GrainTurn() (cos, sin float32) { return m.grainCos, m.grainSin }

// Frosting is how far the material's roughness spreads the light that passes through a thin wall of it.
func (m *Material) Frosting() float32 { return m.frosting() }
