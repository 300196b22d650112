package trace

import (
	"math/bits"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
)

// pane is a lane whose path has met glass. The kernels treat that as a bare gloss, which gives it highlights and a
// microfacet, and cross then sends the path on.
type pane struct {
	*scene.Material
	lane int
	tint vec.V
	// length is that of the straight line that has led to it.
	length             float32
	inside, unmirrored bool
}

func volumeBit(m *scene.Material) uint32 { return 1 << (m.Number & 31) }

func (s *surface) isInside() bool { return s.IsVolume && s.path.volumes&volumeBit(s.Material) != 0 }

func (t *Tracer) becomeGlass(s *surface, unmirrored bool, length float32) {
	b, i := &t.bounces, s.lane
	g := pane{s.Material, i, vec.At(&b.Base, i), length, s.isInside(), unmirrored}
	if g.inside || t.depth == 0 {
		g.tint = vec.Grey(1) // the colour counts once, and at the start the picture's own shading has it
	}
	vec.V{}.Put(&b.Base, i)
	b.Metallic[i] = 0
	t.panes = append(t.panes, g)
}

// muffle leaves the panes no matte lobe, and those that are met from inside or only looked through no highlight either.
func (t *Tracer) muffle() {
	b := &t.bounces
	for _, g := range t.panes {
		vec.V{}.Put(&b.Diffuse, g.lane)
		if b.Glossy[g.lane] = 1; g.inside || t.depth == 0 {
			vec.V{}.Put(&b.Gloss.HeadOn, g.lane)
			vec.V{}.Put(&b.Gloss.Grazing, g.lane)
		}
	}
}

// cross reflects a path in its microfacet or lets it through, as likely as Fresnel's equations say.
func (t *Tracer) cross(g *pane, p *path) {
	b, i, s := &t.bounces, g.lane, &t.samples[p.sample]
	view, facet, normal, weight := vec.At(&b.View, i), vec.At(&b.Facet, i), vec.At(&b.Normal, i), vec.Grey(1)
	// Shadow rays go straight through glass. Once a path is blurred it does the same, so that both find the same light.
	straight, ratio := b.Blur[i] >= kernel.SharpBlur && !g.inside, g.IOR
	if g.IsVolume && g.Dispersion > 0 && !straight {
		ratio, weight = disperse(g, p, s)
	}
	if g.inside {
		ratio = 1 / ratio
	}
	cos := vec.Clamp(view.Dot(facet), 0, 1)
	if straight {
		cos = vec.Clamp(view.Dot(vec.At(&b.Face, i)), 0, 1)
	}
	reflected, beyond := scene.Reflectance(cos, ratio)
	if reflected < 1 {
		reflected *= b.Grazing[i]
	}
	density := float32(kernel.Certain)
	switch {
	case t.depth > 0 && b.Fate[1][i] < reflected:
		if !g.inside {
			density = b.Chance[i]
		}
	case straight:
		view.Scale(-1).Put(&b.Onward, i)
		b.Side[i], density, weight, p.passed = -1, b.Density[i], g.tint, g.length
		p.unmirrored = g.unmirrored
		if g.IsVolume {
			t.passVolume(g, p, &weight)
		}
	default:
		onward := facet.Scale(cos/ratio - beyond).Sub(view.Scale(1 / ratio))
		if g.IsVolume {
			p.toggle(g.Material)
		} else {
			// A thin wall spreads light as it would reflect it, mirrored in itself. With an index of 1 it spreads none.
			mirrored := vec.At(&b.Onward, i)
			spread := mirrored.Sub(normal.Scale(2 * normal.Dot(mirrored))).Add(view)
			onward = spread.Scale(g.Frosting()).Sub(view)
		}
		onward.Put(&b.Onward, i)
		b.Side[i], weight, p.unmirrored = -1, weight.Times(g.tint), g.unmirrored
	}
	if t.depth == 0 {
		s.matte, s.gloss, s.Gloss = 0, 1, 1
	}
	if density == kernel.Certain {
		s.limit = t.stage.Brightest * t.stage.White // no shadow ray shares this path's light
	}
	b.Chance[i] = density
	weight.Scale(density).Put(&b.Weight, i)
}

func (p *path) toggle(m *scene.Material) {
	if p.volumes ^= volumeBit(m); p.volumes&volumeBit(m) != 0 {
		p.medium = m.Number + 1
	} else if p.medium == m.Number+1 {
		p.medium = 0
	}
}

// passVolume takes a blurred path across a volume's face unbent. It has no bit in volumes, so it leaves unbent too.
func (t *Tracer) passVolume(g *pane, p *path, weight *vec.V) {
	if p.medium == g.Number+1 {
		p.medium, *weight = 0, vec.Grey(1)
	} else {
		p.medium = g.Number + 1
	}
}

// disperse gives the index of refraction of the one channel that a path keeps, as KHR_materials_dispersion has it.
// Of four paths in a row, two take green. The order turns every eight, or each of a pixel's samples would keep one.
func disperse(g *pane, p *path, s *Sample) (ior float32, weight vec.V) {
	place := bits.Reverse32(uint32(s.sequence))
	channel := (place + place>>3) & 3
	weight = vec.Grey(1)
	if !p.dispersed {
		weight, p.dispersed = [4]vec.V{{X: 4}, {Y: 2}, {Y: 2}, {Z: 4}}[channel], true
	}
	spread := float32((g.IOR - 1) * 0.025 * g.Dispersion)
	return max(g.IOR+float32(spread*[4]float32{-1, 0, 0, 1}[channel]), 1), weight
}
