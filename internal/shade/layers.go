package shade

import (
	"math"

	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// layering is what the physically based shadings work out once from a material.
type layering struct {
	// The material has these layers and lobes.
	coated, sheeny, filmed, grained, transmits, translucent, absorbs bool
	// headOn is the non-metal's F0, from its index of refraction.
	headOn float32
	// The grain is turned by the angle of this cosine and sine.
	grainCos, grainSin float32
	// halvings says how often each channel is halved in a world unit of the volume.
	halvings [3]float64
}

func layeringOf(m *mesh.Material) layering {
	hasNonMetal := m.Metallic < 1 || m.MetallicMap != nil
	l := layering{
		coated: m.Clearcoat > 0, sheeny: m.SheenColor != [3]float32{}, filmed: m.Iridescence > 0,
		grained: m.Anisotropy > 0, transmits: m.Transmission > 0 && hasNonMetal,
		translucent: m.DiffuseTransmission > 0 && hasNonMetal,
		absorbs:     m.Thickness > 0 && m.AttenuationDistance > 0,
	}
	amplitude := (m.IOR - 1) / (m.IOR + 1)
	l.headOn = amplitude * amplitude
	if l.grained {
		sin, cos := exact.SinCos(float64(m.AnisotropyRotation) * (180 / math.Pi))
		l.grainCos, l.grainSin = float32(cos), float32(sin)
	}
	for i := 0; l.absorbs && i < len(l.halvings); i++ {
		const darkest = 1e-30
		l.halvings[i] = -exact.Log(max(float64(m.AttenuationColor[i]), darkest)) * math.Log2E / float64(m.AttenuationDistance)
	}
	return l
}

// reads reports whether the map in one of mesh.Physical's slots has any effect.
func (l *layering) reads(slot mesh.Slot) bool {
	switch slot {
	case mesh.ClearcoatSlot, mesh.ClearcoatRoughnessSlot, mesh.ClearcoatNormalSlot:
		return l.coated
	case mesh.SheenColorSlot, mesh.SheenRoughnessSlot:
		return l.sheeny
	case mesh.IridescenceSlot, mesh.IridescenceThicknessSlot:
		return l.filmed
	case mesh.AnisotropySlot:
		return l.grained
	case mesh.TransmissionSlot:
		return l.transmits
	case mesh.ThicknessSlot:
		return l.transmits || l.translucent
	case mesh.DiffuseTransmissionSlot, mesh.DiffuseTransmissionColorSlot:
		return l.translucent
	default:
		return true
	}
}

// readSurface reads a material and its maps into the columns of surface and layers. It knows nothing of light.
func (s *Shader) readSurface(m *Material) {
	surface, layers := &s.surface, &s.layers
	s.findNormals()
	if s.uniforms.needsPositions() || m.transmits {
		s.kernels.Positions(&s.fragments, &s.runs.Position, &s.instance.ToView, &surface.Position, s.count)
		s.copyColumns(&s.unbumped, &surface.Normal)
	}
	if m.coated {
		s.readCoat(m)
	}
	s.kernels.Curvature(&s.fragments, &s.slopes, &s.triples, &s.variance, s.count)
	s.readMaps(m)
	s.kernels.Roughen(&s.variance, &surface.Roughness, s.count)

	s.readSlot(&layers.Specular, m.Specular, m, mesh.SpecularSlot)
	s.readColorSlot(&layers.SpecularColor, &m.SpecularColor, m, mesh.SpecularColorSlot)
	if m.sheeny {
		s.readColorSlot(&layers.SheenColor, &m.SheenColor, m, mesh.SheenColorSlot)
		s.readSlot(&layers.SheenRoughness, m.SheenRoughness, m, mesh.SheenRoughnessSlot)
	}
	if m.filmed {
		s.readSlot(&layers.Iridescence, m.Iridescence, m, mesh.IridescenceSlot)
		thinnest, thickest := m.IridescenceThickness[0], m.IridescenceThickness[1]
		s.readSlot(&layers.FilmThickness, thickest-thinnest, m, mesh.IridescenceThicknessSlot)
		s.rescale(&layers.FilmThickness, &layers.FilmThickness, 1, thinnest)
	}
	if m.grained {
		s.readGrain(m)
	}
	if m.transmits {
		s.readSlot(&layers.Transmission, m.Transmission, m, mesh.TransmissionSlot)
	}
	if m.translucent {
		s.readSlot(&layers.DiffuseTransmission, m.DiffuseTransmission, m, mesh.DiffuseTransmissionSlot)
		s.readColorSlot(&layers.DiffuseTransmissionColor, &m.DiffuseTransmissionColor, m, mesh.DiffuseTransmissionColorSlot)
	}
	if m.transmits || m.translucent {
		s.readSlot(&layers.Thickness, m.Thickness*s.instance.scale(), m, mesh.ThicknessSlot)
	}
}

// readCoat leaves the surface's normals as it found them, since the coat does not follow the base's bumps.
func (s *Shader) readCoat(m *Material) {
	layers, normals := &s.layers, &s.surface.Normal
	s.readSlot(&layers.Clearcoat, m.Clearcoat, m, mesh.ClearcoatSlot)
	s.readSlot(&layers.ClearcoatRoughness, m.ClearcoatRoughness, m, mesh.ClearcoatRoughnessSlot)
	s.kernels.Curvature(&s.fragments, &s.slopes, &s.triples, &s.variance, s.count)
	s.copyColumns(&s.unbumped, normals)
	s.bump(m.maps[mesh.ClearcoatNormalSlot], m.ClearcoatNormalScale)
	s.copyColumns(&layers.ClearcoatNormal, normals)
	s.copyColumns(normals, &s.unbumped)
	s.kernels.Roughen(&s.variance, &layers.ClearcoatRoughness, s.count)
}

func (s *Shader) readGrain(m *Material) {
	s.scaled(&s.layers.Anisotropy, m.Anisotropy, nil, 0)
	if !s.sample(m.maps[mesh.AnisotropySlot]) {
		s.sampled = nil
		for i, alongTangent := range [3]float32{1, 0.5, 1} {
			s.scaled(&s.texel[i], alongTangent, nil, 0)
		}
		set := 0
		if normals := m.maps[mesh.NormalSlot]; normals != nil {
			set = normals.uvSet
		}
		s.findSet(set)
	}
	s.findTangents()
	s.triple = [3]float32{m.grainCos, m.grainSin, s.instance.Handedness}
	s.kernels.Grain(&s.fragments, &s.runs, &s.quads[3], &s.triple, &s.texel, &s.surface, &s.layers, s.count)
}

func (s *Shader) copyColumns(to, from *[3]kernel.Floats) {
	for i := range to {
		copy(to[i][:s.count], from[i][:])
	}
}

// scale is the length in view space of one of the mesh's units: the root mean square over its axes.
func (in *Instance) scale() float32 {
	squares := 0.0
	for _, row := range in.ToView {
		for _, value := range row[:3] {
			squares += float64(float64(value) * float64(value))
		}
	}
	return float32(math.Sqrt(squares / 3))
}
