package collada

import (
	"cmp"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// pose is what a chain of controllers does to a geometry.
type pose struct {
	// steps are the <morph> and <skin> elements, in the order in which they act.
	steps    []*element
	instance *element
	// morphed says that the stored normals no longer fit, and inWorld that joints have placed the vertices.
	morphed, inWorld bool
	// turns takes each vertex's normals to the pose, and mirrored marks the vertices that it turns inside out.
	turns    [][3][3]float32
	mirrored []bool
}

// readController follows a controller to its geometry, which is nil if there is none.
func (r *reader) readController(controller, instance *element) (*element, *pose) {
	const longestChain = 8
	p := &pose{instance: instance}
	for range longestChain {
		if !r.spend(controller.weight()) {
			return nil, nil
		}
		step := cmp.Or(controller.child("skin"), controller.child("morph"))
		if step == nil {
			break
		}
		p.steps = slices.Insert(p.steps, 0, step)
		controller = r.follow(step, "source", "geometry", "controller")
		if controller == nil || controller.name == "geometry" {
			return controller, p
		}
	}
	r.warn(instance, "a controller leads to no geometry; %w", assemble.ErrLeftOut)
	return nil, nil
}

// deform returns positions in the pose.
func (p *pose) deform(r *reader, stored *accessor) *accessor {
	if !r.spend(64 * stored.count * len(p.steps)) {
		return stored
	}
	positions := make([]float64, 0, 3*stored.count)
	for i := range stored.count {
		positions = append(positions, stored.at(i, 0), stored.at(i, 1), stored.at(i, 2))
	}
	for _, step := range p.steps {
		if step.name == "morph" {
			p.morph(r.scopeOf(step), step, positions)
		} else {
			p.skin(r.scopeOf(step), step, positions)
		}
	}
	return &accessor{floats: positions, count: stored.count, stride: 3, columns: []int{0, 1, 2}}
}

// morph mixes in the targets. NORMALIZED ones are whole shapes, and RELATIVE ones are offsets.
func (p *pose) morph(s *scope, e *element, positions []float64) {
	targets := s.named(e.child("targets"), "MORPH_TARGET", 1).names
	weights := s.named(e.child("targets"), "MORPH_WEIGHT", 1)
	base := slices.Clone(positions)
	if e.attribute("method") == "RELATIVE" {
		clear(base)
	}
	for i, id := range targets[:min(len(targets), weights.count)] {
		weight, geometry := weights.at(i, 0), s.find("geometry", id)
		if weight == 0 || !s.spend(len(positions)+geometry.weight()) {
			continue
		}
		m := geometry.child("mesh")
		target := s.scopeOf(m).named(m.child("vertices"), "POSITION", 3)
		if 3*target.count != len(positions) {
			s.warn(e, "the morph target %q is missing or has other vertices than its base; ignored", id)
			continue
		}
		p.morphed = true
		for k := range positions {
			positions[k] += float64(weight * (target.at(k/3, k%3) - base[k]))
		}
	}
}

// rewind reverses the triangles that a skin has mirrored. The pipeline only allows for a mirror in an
// instance's matrix.
func (p *pose) rewind(g *group) {
	if p == nil || p.mirrored == nil {
		return
	}
	for i, t := range g.triangles {
		if p.mirrored[g.vertex(t[0])] {
			g.triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
}

// turnNormals gives each corner a normal of its own, turned with its vertex.
func (p *pose) turnNormals(m *mesh.Mesh) {
	if p == nil || p.turns == nil || len(m.Normals.Values) == 0 {
		return
	}
	turned := mesh.Attribute[[3]float32]{
		Values: make([][3]float32, 3*len(m.Triangles)), Corners: make([][3]uint32, len(m.Triangles)),
	}
	for t, corners := range m.Normals.Indices(m) {
		for c, index := range corners {
			normal, rows := camtrans.Widen(m.Normals.Values[index]), &p.turns[m.Triangles[t][c]]
			turned.Corners[t][c] = uint32(3*t + c)
			along := func(axis int) float64 { return camtrans.Widen(rows[axis]).Dot(normal) }
			assemble.UnitNormal(&turned.Values[3*t+c], along(0), along(1), along(2))
		}
	}
	m.Normals = turned
}
