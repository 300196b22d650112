package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// coverageSampler is a texture.Coverage that is ready for the kernels.
type coverageSampler struct {
	sampler
	// from is the level of detail, with 8 bits after the point, above which the first wrong level is mixed in.
	from int32
}

// layoutOf returns the layout of the chain for one of a material's maps.
func layoutOf(m *mesh.Material, use *mesh.Map, isColor bool) texture.Layout {
	layout := texture.Layout{SRGB: isColor, WrapU: use.WrapU, WrapV: use.WrapV}
	if mask := alphaMap(m); isColor && use == m.BaseMap && m.Alpha != mesh.Opaque && mask != nil {
		aligned := mask.UVSet == use.UVSet && mask.Transform == use.Transform &&
			mask.Image.Pixels.Rect == use.Image.Pixels.Rect
		if aligned {
			layout.Mask = mask.Image
		} else if !use.Image.Opaque() {
			layout.Mask = use.Image
		}
	}
	return layout
}

// alphaMap returns the map that gives a material its outline, if any does. Glass has a map that is no outline.
func alphaMap(m *mesh.Material) *mesh.Map {
	for _, use := range [...]*mesh.Map{m.WithTrueCoverage().OpacityMap, m.BaseMap} {
		if use != nil && use.Image != nil && !use.Image.Opaque() {
			return use
		}
	}
	return nil
}

// prepareCoverage gives a cut-out a coverage chain, if it needs one.
func (m *Material) prepareCoverage(team parallel.Team) error {
	if m.Alpha != mesh.Cutout {
		return nil
	}
	use, ready := alphaMap(m.Material), m.maps[mesh.OpacitySlot]
	if use == m.BaseMap {
		ready = m.maps[mesh.BaseSlot]
	}
	if use == nil || ready == nil || use.Mipmaps == mesh.NoMipmaps {
		return nil
	}
	chain, err := use.Image.Coverage(team, layoutOf(m.Material, use, ready == m.maps[mesh.BaseSlot]), m.AlphaCutoff/m.BaseColor[3])
	if chain != nil {
		m.coverage = &coverageSampler{*ready, int32(chain.FirstLevel-1) << 8}
		m.coverage.Texels = chain.Texels
	}
	return err
}

// Coverage returns the share of each fragment's area that a cut-out covers, for the batch that was just shaded in
// AlphaOnly mode. A share is negative where testing alpha gives the right area, and the result is nil where that
// holds for all.
func (s *Shader) Coverage(m *Material) *kernel.Floats {
	if m.coverage == nil || !s.findCoords(&m.coverage.sampler) {
		return nil
	}
	s.read(&m.coverage.sampler, &s.texel)
	s.sampled = nil
	shares := &s.texel[0]
	for i, level := range s.lookups.Level[:s.count] {
		switch {
		case level <= m.coverage.from:
			shares[i] = -1
		case s.color[3][i] < m.AlphaCutoff*s.texel[3][i]:
			// Vertex colours or another map cut out even the texels that are opaque.
			shares[i] = 0
		}
	}
	return shares
}
