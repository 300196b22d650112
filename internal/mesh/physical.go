package mesh

// Physical holds the properties of glTF's material extensions, which only the physically based shadings draw.
// Each map multiplies its factor; the table in slots.go says which channel it reads.
type Physical struct {
	// IOR is the index of refraction, from 1 up. It sets how much a non-metal reflects, and how a volume bends light.
	IOR float32
	// Specular scales a non-metal's whole reflection, and SpecularColor the part of it that is seen head-on.
	Specular                      float32
	SpecularColor                 [3]float32
	SpecularMap, SpecularColorMap *Map

	// Clearcoat is a layer of varnish over everything else. It has its own normal map, or else none.
	Clearcoat, ClearcoatRoughness, ClearcoatNormalScale     float32
	ClearcoatMap, ClearcoatRoughnessMap, ClearcoatNormalMap *Map

	// SheenColor is what the fibres of cloth scatter. Black means no sheen.
	SheenColor                       [3]float32
	SheenRoughness                   float32
	SheenColorMap, SheenRoughnessMap *Map

	// Iridescence is a thin film. Its thickness in nanometres runs from the first to the second of
	// IridescenceThickness as its map goes from 0 to 1, and is the second without a map.
	Iridescence, IridescenceIOR             float32
	IridescenceThickness                    [2]float32
	IridescenceMap, IridescenceThicknessMap *Map

	// Anisotropy stretches highlights along the tangent, turned anticlockwise by AnisotropyRotation radians.
	// The map holds a direction in red and green, and a strength in blue.
	Anisotropy, AnisotropyRotation float32
	AnisotropyMap                  *Map

	// Transmission is the share of the light entering a non-metal that passes through, tinted by the base colour.
	Transmission    float32
	TransmissionMap *Map
	// Thickness is in the mesh's own units. At 0 the surface is a thin wall, which bends no light.
	Thickness    float32
	ThicknessMap *Map
	// White light has turned AttenuationColor after AttenuationDistance in the volume, in world units.
	// A distance of 0 absorbs nothing.
	AttenuationColor    [3]float32
	AttenuationDistance float32
	// Dispersion is 20 over the Abbe number.
	Dispersion float32

	// DiffuseTransmission is the share of the scattered light that leaves on the far side, as through a leaf.
	DiffuseTransmission                                 float32
	DiffuseTransmissionColor                            [3]float32
	DiffuseTransmissionMap, DiffuseTransmissionColorMap *Map

	// TrueCoverage is set where a reader has made glass see-through by alpha, for the shadings that cannot refract.
	// It holds what the material's coverage is without that stand-in.
	TrueCoverage *Coverage
}

// Coverage is the part of a Material that says where the surface is there at all.
type Coverage struct {
	Alpha AlphaMode
	// Opacity is the alpha of the base colour.
	Opacity    float32
	OpacityMap *Map
	// Color and Roughness, where set, replace the material's. MTL gives glass a diffuse colour and a highlight that
	// say nothing of the light that passes through it.
	Color     *[3]float32
	Roughness *float32
}

// DefaultIOR is that of glass and most plastics. It reflects 4% head-on.
const DefaultIOR = 1.5

// These bound what glTF leaves unbounded, far beyond any real material.
const (
	MaxIOR        = 1e4
	MaxDispersion = 1e4
	MaxLength     = 1e18
)

// DefaultPhysical returns the properties of a material that has no extension.
func DefaultPhysical() Physical {
	white := [3]float32{1, 1, 1}
	return Physical{
		IOR: DefaultIOR, Specular: 1, SpecularColor: white, ClearcoatNormalScale: 1,
		IridescenceIOR: 1.3, IridescenceThickness: [2]float32{100, 400},
		AttenuationColor: white, DiffuseTransmissionColor: white,
	}
}

// KeepCoverage notes the material's coverage as the true one. Call it before standing in for glass with alpha.
func (m *Material) KeepCoverage() {
	m.TrueCoverage = &Coverage{Alpha: m.Alpha, Opacity: m.BaseColor[3], OpacityMap: m.OpacityMap}
}

// WithTrueCoverage returns the material as the physically based shadings draw it.
func (m *Material) WithTrueCoverage() *Material {
	if m.TrueCoverage == nil {
		return m
	}
	restored := *m
	restored.Alpha, restored.OpacityMap = m.TrueCoverage.Alpha, m.TrueCoverage.OpacityMap
	restored.BaseColor[3], restored.TrueCoverage = m.TrueCoverage.Opacity, nil
	if color := m.TrueCoverage.Color; color != nil {
		copy(restored.BaseColor[:], color[:])
	}
	if roughness := m.TrueCoverage.Roughness; roughness != nil {
		restored.Roughness = *roughness
	}
	return &restored
}

// Clearest is how much shows through perfect glass where alpha stands in for it. The rest keeps its tint and
// highlights in view.
const Clearest = 0.7

// StandInForGlass makes a material that has no maps of its transmission see-through, for the shadings that cannot
// refract.
func (m *Material) StandInForGlass() {
	if share := float32(m.Transmission * (1 - m.Metallic)); share > 0 && !m.Unlit {
		m.KeepCoverage()
		m.Alpha = Blend
		m.BaseColor[3] *= 1 - float32(Clearest*share)
	}
}

// layer names one of the layers that a material has, or is empty.
func (m *Material) layer() string {
	switch {
	case m == nil || m.Unlit:
	case m.Transmission > 0:
		return "transmission"
	case m.Clearcoat > 0:
		return "a clearcoat"
	case m.SheenColor != [3]float32{}:
		return "a sheen"
	case m.Iridescence > 0:
		return "iridescence"
	case m.Anisotropy > 0:
		return "anisotropy"
	case m.DiffuseTransmission > 0:
		return "diffuse transmission"
	}
	return ""
}

// FirstLayered returns the first material of a model's triangles that has a layer of Physical, and names that layer.
func (m *Model) FirstLayered() (*Material, string) {
	seen := map[*Mesh]bool{}
	for i := range m.Instances {
		in := &m.Instances[i]
		if layer := in.Material.layer(); layer != "" {
			return in.Material, layer
		}
		if in.Material != nil || seen[in.Mesh] {
			continue
		}
		seen[in.Mesh] = true
		for _, part := range in.Mesh.TriangleParts {
			if material := part.MaterialIn(m.Variant); material.layer() != "" {
				return material, material.layer()
			}
		}
	}
	return nil, ""
}
