package scene

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

// Material is what rays need to know of a shade.Material.
type Material struct {
	*shade.Material
	// Number is its place in the scene's Finishes.
	Number int32
	// Mapped says that it has a map, and Layered that it has more than a matte and a glossy lobe or emits light.
	Mapped, Layered bool
	// Glows says that it emits light. IsVolume says that it bends light, and Halvings how often a unit of the scene
	// then halves each channel.
	Glows, IsVolume bool
	Halvings        vec.V
}

// Part is consecutive triangles of one mesh with one material.
type Part struct {
	*Material
	Mesh *mesh.Mesh
	// Colored says that the mesh's vertex colours count. Holed says that its alpha does, and Veiled that it is holed,
	// glass or cut away, so that a ray may pass.
	Colored, Holed, Veiled bool
	// Turn takes the mesh's tangents to the space of its triangles, and Handedness is -1 if that mirrors.
	Turn       [3]kernel.Row
	Handedness float32
	// shown is 0 unless the part is cut away. Then it is 1 to keep the triangles that wind anticlockwise for the
	// camera, and -1 to keep the others.
	shown float32
}

// material returns the scene's record of a material, and adds its finish the first time.
func (s *Scene) material(known map[*shade.Material]*Material, source *shade.Material) *Material {
	if m := known[source]; m != nil {
		return m
	}
	m := &Material{Material: source, Number: int32(len(s.Materials))}
	known[source], s.Materials = m, append(s.Materials, m)
	for slot := range mesh.SlotCount {
		texture, _ := source.Sampler(slot)
		m.Mapped = m.Mapped || texture != nil && slot != mesh.OcclusionSlot
	}
	m.Glows = !m.Unlit && m.Emissive != [3]float32{}
	m.Layered = m.Unlit || m.Glows || m.Coated() || m.Transmits() || m.Translucent() || m.Anisotropy > 0 ||
		m.SheenColor != [3]float32{}
	m.IsVolume = m.Transmits() && m.Thickness > 0
	halvings := m.Absorption()
	for i := range halvings {
		halvings[i] = min(max(halvings[i]*s.Radius, 0), 1e30)
	}
	m.Halvings = vec.V{X: float32(halvings[0]), Y: float32(halvings[1]), Z: float32(halvings[2])}

	var finish [kernel.FinishWords]kernel.Quad
	finish[0] = kernel.Quad{m.BaseColor[0], m.BaseColor[1], m.BaseColor[2], m.Metallic}
	m.HeadOn(vec.Grey(1), m.Specular).PutQuad(&finish[1], m.Specular)
	finish[2][0] = m.Roughness
	s.Finishes = append(s.Finishes, finish[:]...)
	return m
}

// HeadOn is the non-metal's F0, given the texel of its specular colour and its strength.
func (m *Material) HeadOn(tint vec.V, strength float32) vec.V {
	amplitude := (m.IOR - 1) / (m.IOR + 1)
	f0 := tint.Times(vec.Of(&m.SpecularColor)).Scale(float32(amplitude * amplitude))
	return vec.V{X: min(f0.X, 1), Y: min(f0.Y, 1), Z: min(f0.Z, 1)}.Scale(strength)
}

// Reflectance is the share of unpolarised light that a smooth boundary reflects, by Fresnel's equations, and the cosine
// on its far side. The ratio is the far side's index of refraction over the near side's.
func Reflectance(cos, ratio float32) (share, beyond float32) {
	square := 1 - (1-float32(cos*cos))/float32(ratio*ratio)
	if !(square > 0) {
		return 1, 0
	}
	beyond = vec.Sqrt(square)
	across := (cos - float32(ratio*beyond)) / (cos + float32(ratio*beyond))
	along := (float32(ratio*cos) - beyond) / (float32(ratio*cos) + beyond)
	return float32((float32(across*across) + float32(along*along)) * 0.5), beyond
}
