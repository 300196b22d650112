package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// studioLevelBias sharpens textures. Trilinear filtering sizes its footprint by the longer axis,
// which blurs any surface that is not seen head-on.
const studioLevelBias = -0.5

// sampler is a map that is ready for the kernels.
type sampler struct {
	kernel.Texture
	uvSet int
	filtering
}

// Material is a mesh.Material with samplers for the maps that one shading mode uses.
type Material struct {
	*mesh.Material
	// Plain marks the stand-in for a missing material. With no texture to show its form, its recesses are darkened.
	Plain bool
	maps  [mesh.SlotCount]*sampler
	// coverage is set for a cut-out with fine detail.
	coverage *coverageSampler
	// hasLoneMap is set if the base map is the only one, and is plain and trilinear.
	hasLoneMap bool
	layering
}

// NewMaterial readies a material, making any mip chains that are still missing.
func NewMaterial(team parallel.Team, source *mesh.Material, mode Mode) (*Material, error) {
	m := &Material{Material: source}
	if mode.IsPhysical() && !source.Unlit {
		m.Material, m.layering = source.WithTrueCoverage(), layeringOf(source)
	}
	type key struct {
		use    mesh.Map
		layout texture.Layout
	}
	shared := map[key]*sampler{}
	for slot := range mesh.SlotCount {
		use := m.Map(slot)
		if use == nil || use.Image == nil || !m.needs(slot, mode) {
			continue
		}
		k := key{*use, layoutOf(m.Material, use, slot.Channel() == mesh.Color)}
		k.layout.Normals = mode.IsPhysical() && (slot == mesh.NormalSlot || slot == mesh.ClearcoatNormalSlot)
		if shared[k] == nil {
			var err error
			if shared[k], err = newSampler(team, use, k.layout, mode); err != nil {
				return nil, err
			}
		}
		m.maps[slot] = shared[k]
	}
	err := m.prepareCoverage(team)
	m.findLoneMap()
	return m, err
}

// needs reports whether a mode reads the map in a slot.
func (m *Material) needs(slot mesh.Slot, mode Mode) bool {
	seesThrough, lit := m.Alpha != mesh.Opaque, mode.HasLights() && !m.Unlit
	switch {
	case slot == mesh.BaseSlot:
		return seesThrough || mode != Normal && mode != AlphaOnly
	case slot == mesh.OpacitySlot:
		return seesThrough
	case slot == mesh.EmissiveSlot:
		return lit && m.Emissive != [3]float32{}
	case slot < mesh.SpecularSlot:
		return lit
	}
	return lit && mode.IsPhysical() && m.reads(slot)
}

func newSampler(team parallel.Team, use *mesh.Map, layout texture.Layout, mode Mode) (*sampler, error) {
	t, err := use.Image.Sampler(team, layout)
	t.Axes[0].Transform, t.Axes[1].Transform = use.Transform[0], use.Transform[1]
	if use.Nearest {
		t.NearestBelow = 1
	}
	if mode == Studio && !use.NearestMinified && use.Mipmaps != mesh.NoMipmaps {
		t.LevelBias = studioLevelBias
	}
	return &sampler{t, use.UVSet, filtering{use.Nearest, use.NearestMinified, use.Mipmaps}}, err
}

// AlphaMode is the material's own, or Opaque where nothing could lower its alpha.
// Exporters mark many solid surfaces as blended, and those take the much faster solid path.
func (m *Material) AlphaMode(vertexColors bool) mesh.AlphaMode {
	if m.Alpha == mesh.Opaque || vertexColors || m.BaseColor[3] < 1 || m.Alpha == mesh.Cutout && m.AlphaCutoff > 1 {
		return m.Alpha
	}
	for _, use := range []*mesh.Map{m.BaseMap, m.OpacityMap} {
		if use != nil && use.Image != nil && !use.Image.Opaque() {
			return m.Alpha
		}
	}
	return mesh.Opaque
}
