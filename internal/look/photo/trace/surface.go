package trace

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
)

// contactReach is in pixels. What lies nearer than that casts a shadow that is narrower than the filter.
const contactReach = 10

// findSurfaces fills in the batch's places and materials, and starts the state of the paths after this bounce.
func (t *Tracer) findSurfaces(from, n int) {
	k, b, g, sc := t.kernels, &t.bounces, t.now, t.stage.Scene
	rays, paths := g.alive[from:][:n], t.next.paths[from:][:n]
	var special [kernel.Batch]uint8
	specials := 0
	for i, ray := range rays {
		leaf, p := g.hits[ray].Leaf, &g.paths[ray]
		part, s := sc.PartOf(leaf), &t.samples[p.sample]
		paths[i], t.samplesOf[i] = *p, p.sample
		b.Ray[i], b.Leaf[i], b.Finish[i], b.Sequence[i] = ray, leaf, part.Number, s.sequence
		special[specials] = uint8(i)
		if part.Mapped || part.Layered || part.Colored || p.medium != 0 || p.unmirrored || p.passed != 0 {
			specials++
		}
	}
	k.FetchHits(&g.PathTable, &sc.Corners, b, n)
	if len(sc.Instances) > 0 {
		t.placeInstances(rays)
	}
	k.PlaceHits(b, n)
	k.FetchFinishes(&sc.Finishes, b, n)
	t.draw(0, &b.Turn, n)
	t.draw(1, &b.Pick, n)
	if sc.HasLayers {
		t.draw(2, &b.Fate, n)
	}

	if t.depth == 0 {
		// The rasterizer cannot tell which of two faces that nearly coincide is in front, so rays start clear of both.
		for i := range paths {
			b.Margin[i] += float32(paths[i].width * (1.0 / 64))
		}
	} else {
		for i := range paths {
			if s := &t.samples[paths[i].sample]; t.depth == 1 {
				s.Contact, s.Mirrored = vec.Clamp(1-b.Distance[i]/(contactReach*paths[i].width), 0, 1), s.gloss
			}
			paths[i].width += float32(b.Distance[i] * (t.stage.Spread + b.Blur[i]))
		}
	}
	t.panes = t.panes[:0]
	for _, i := range special[:specials] {
		t.dress(int(i), g.hits[rays[i]], &paths[i])
	}
	if t.depth > 0 {
		t.settlePaths(paths)
	}
}

// settlePaths limits what the paths that are no longer sharp may bring from now on.
func (t *Tracer) settlePaths(paths []path) {
	b, limit := &t.bounces, t.stage.Brightest*t.stage.White
	for i := range paths {
		if b.Blur[i] > kernel.SharpBlur/4 {
			t.samples[paths[i].sample].limit = limit
		}
	}
}

// placeInstances takes the triangles of shapes to the scene's space.
func (t *Tracer) placeInstances(rays []int32) {
	b, sc := &t.bounces, t.stage.Scene
	for i, ray := range rays {
		hit := t.now.hits[ray]
		if hit.Instance < 0 {
			continue
		}
		corner, side1, side2 := sc.Triangle(hit)
		corner.Put(&b.Corner, i)
		side1.Put(&b.Side1, i)
		side2.Put(&b.Side2, i)
		for c := range b.Normals {
			vec.At(&b.Normals[c], i).Turned(&sc.Instances[hit.Instance].Normals).Unit().Put(&b.Normals[c], i)
		}
	}
}

// surface is one lane of the batch, with all that its maps and layers need.
type surface struct {
	scene.Spot
	lane     int
	instance *scene.Instance
	path     *path
	sample   *Sample
}

// dress applies one lane's maps, vertex colours and layers.
func (t *Tracer) dress(i int, hit scene.Hit, p *path) {
	b, sc := &t.bounces, t.stage.Scene
	var s surface
	s.Part, s.Triangle, s.First, s.Second = sc.PartOf(hit.Leaf), sc.Sources[hit.Leaf].Triangle, b.First[i], b.Second[i]
	s.lane, s.path, s.sample = i, p, &t.samples[p.sample]
	// A pixel has several paths, so each takes a quarter of its area.
	s.Share = float32(p.width*p.width) / (4 * b.Area[i])
	if hit.Instance >= 0 {
		s.instance = &sc.Instances[hit.Instance]
	}
	if p.medium != 0 {
		absorbed := scene.Absorbed(sc.Materials[p.medium-1].Halvings.Scale(b.Distance[i]))
		vec.At(&b.Throughput, i).Times(absorbed).Put(&b.Throughput, i)
	}
	// The light at a path's start is gathered apart from the surface's colour.
	if t.depth > 0 && (s.Mapped || s.Colored) {
		vec.At(&b.Base, i).Times(s.Tint().V).Put(&b.Base, i)
	} else if t.depth == 0 && s.sample.sequence>>30 == 0 {
		s.sample.Matte = s.Tint().Y
	}
	if s.Mapped {
		t.readMaps(&s)
	}
	unmirrored, passed := p.unmirrored, p.passed
	p.unmirrored, p.passed = false, 0
	switch {
	case unmirrored && s.Part == sc.Ground:
		s.sample.onFloor = true
	case s.Layered && t.depth == 0:
		t.startLayer(&s, unmirrored)
	case s.Layered:
		t.pickLayer(&s, unmirrored, passed+b.Distance[i])
	}
}

func (t *Tracer) readMaps(s *surface) {
	b, i := &t.bounces, s.lane
	finish := s.Read(mesh.RoughnessSlot)
	b.Roughness[i] *= finish.Y
	if s.Metallic > 0 && s.Has(mesh.MetallicSlot) {
		if !s.SameMap(mesh.MetallicSlot, mesh.RoughnessSlot) {
			finish = s.Read(mesh.MetallicSlot)
		}
		// The picture's own filter may mix in some of the non-metal nearby, which needs diffuse light.
		b.Metallic[i] *= float32(0.999 * finish.Z)
	}
	if s.SpecularMap != nil || s.SpecularColorMap != nil {
		b.Grazing[i] = s.Specular * s.Read(mesh.SpecularSlot).Alpha
		s.HeadOn(s.Read(mesh.SpecularColorSlot).V, b.Grazing[i]).Put(&b.HeadOn, i)
	}
	if b.Blur[i] < kernel.SharpBlur {
		t.bump(s, mesh.NormalSlot, s.NormalScale)
		if t.depth > 0 {
			vec.At(&b.Normal, i).Put(&b.Smooth, i)
		}
	}
}

// tangents returns the directions of a tangent-space map's x and y. From behind, the whole frame is reversed.
func (t *Tracer) tangents(s *surface) (tangent, bitangent vec.V) {
	b, i := &t.bounces, s.lane
	own := vec.At(&b.Smooth, i).Scale(b.Flip[i])
	tangent, bitangent = s.Tangents(own, vec.At(&b.Side1, i), vec.At(&b.Side2, i), s.instance)
	return tangent.Scale(b.Flip[i]), bitangent.Scale(b.Flip[i])
}

// bump bends the gloss's normal by a normal map, if there is one.
func (t *Tracer) bump(s *surface, slot mesh.Slot, scale float32) {
	if t.stage.Flat || !s.Has(slot) {
		return
	}
	b, bent := &t.bounces, s.Read(slot).Scale(2).Sub(vec.Grey(1))
	tangent, bitangent := t.tangents(s)
	across := tangent.Scale(bent.X).Add(bitangent.Scale(bent.Y)).Scale(scale)
	vec.At(&b.Smooth, s.lane).Scale(vec.Clamp(bent.Z, 0.05, 1)).Add(across).Unit().Put(&b.Normal, s.lane)
}
