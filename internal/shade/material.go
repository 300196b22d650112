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
	Plain                                                           bool
	base, opacity, emissive, occlusion, roughness, metallic, normal *sampler
	// coverage is set for a cut-out with fine detail.
	coverage *coverageSampler
}

// NewMaterial readies a material, making any mip chains that are still missing.
func NewMaterial(team parallel.Team, source *mesh.Material, mode Mode) (*Material, error) {
	m := &Material{Material: source}
	seesThrough, lit := source.Alpha != mesh.Opaque, mode.HasLights() && !source.Unlit
	shared := map[mesh.Map]*sampler{}
	for _, slot := range []struct {
		use    *mesh.Map
		ready  **sampler
		needed bool
	}{
		{source.BaseMap, &m.base, seesThrough || mode != Normal && mode != AlphaOnly},
		{source.EmissiveMap, &m.emissive, lit && source.Emissive != [3]float32{}},
		{source.OpacityMap, &m.opacity, seesThrough},
		{source.OcclusionMap, &m.occlusion, lit},
		{source.RoughnessMap, &m.roughness, lit},
		{source.MetallicMap, &m.metallic, lit},
		{source.NormalMap, &m.normal, lit},
	} {
		if slot.use == nil || slot.use.Image == nil || !slot.needed {
			continue
		}
		isColor := slot.ready == &m.base || slot.ready == &m.emissive
		*slot.ready = shared[*slot.use]
		if *slot.ready != nil {
			continue
		}
		var err error
		*slot.ready, err = newSampler(team, slot.use, layoutOf(source, slot.use, isColor), mode)
		if err != nil {
			return nil, err
		}
		if !isColor {
			shared[*slot.use] = *slot.ready
		}
	}
	return m, m.prepareCoverage(team)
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
