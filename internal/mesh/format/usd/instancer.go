package usd

import (
	"strconv"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// drawInstances places a point instancer's prototypes: each is scaled, then turned, then moved.
func (r *reader) drawInstances(p *prim, at place) {
	var prototypes []drawing
	for _, path := range p.Targets("prototypes") {
		prototypes = append(prototypes, r.prototype(p, path))
	}
	indices, positions, scales := integers(p.numbers("protoIndices")), p.numbers("positions"), p.numbers("scales")
	orientations := p.numbers("orientationsf")
	if orientations.Len() == 0 {
		orientations = p.numbers("orientations")
	}
	shown := r.shownInstances(p, indices[:min(len(indices), positions.Len())], len(prototypes))
	for _, i := range shown {
		r.copies += len(prototypes[indices[i]])
	}
	r.warnTimes(len(indices)-positions.Len(), "an instance of %s has no position; left out", p.Path)
	if r.stage.Fail(assemble.CheckInstances(r.loader, r.file, r.copies)); r.stage.Err() != nil {
		return
	}
	colors := p.primvar("displayColor")
	colorOf := r.elementsOf(colors)
	for _, i := range shown {
		matrix := at.matrix.Mul(camtrans.Translation(positions.Vec3(i)))
		if i < orientations.Len() {
			matrix = matrix.Mul(camtrans.Quat(orientations.Vec4(i)).Matrix())
		}
		if i < scales.Len() {
			matrix = matrix.Mul(camtrans.Scaling(scales.Vec3(i)))
		}
		for _, placed := range prototypes[indices[i]] {
			placed.matrix = matrix.Mul(placed.matrix)
			if color, found := colorOf(i); found && colors.rate != constant {
				placed.material = r.recoloured(placed.outfit, color)
			}
			*at.into = append(*at.into, placed)
		}
	}
}

func (r *reader) warnTimes(count int, format string, args ...any) {
	r.loader.WarnTimes(r.file, 0, max(count, 0), format, args...)
}

// shownInstances lists the instances that have a prototype and are neither hidden nor deactivated.
func (r *reader) shownInstances(p *prim, indices []int32, prototypes int) []int {
	ids, invisible, hidden := p.numbers("ids"), p.numbers("invisibleIds"), map[float64]bool{}
	if !r.stage.Spend(len(indices) + invisible.Len()) {
		return nil
	}
	for i := range invisible.Len() {
		hidden[invisible.At(i, 0)] = true
	}
	for _, written := range p.List("inactiveIds") {
		if id, err := strconv.ParseFloat(written, 64); err == nil {
			hidden[id] = true
		}
	}
	var shown []int
	strays := 0
	for i, index := range indices {
		id := float64(i)
		if i < ids.Len() {
			id = ids.At(i, 0)
		}
		if index < 0 || int(index) >= prototypes {
			strays++
		} else if !hidden[id] {
			shown = append(shown, i)
		}
	}
	r.warnTimes(strays, "an instance of %s has no prototype; left out", p.Path)
	return shown
}

// prototype returns what a prim draws, with its own transform and without its ancestors'.
func (r *reader) prototype(instancer *prim, path string) drawing {
	drawn, known := r.prototypes[path]
	switch {
	case known && drawn == nil:
		r.stage.Fail(r.file.Errorf(0, "%s is an instance of itself: the hierarchy has a cycle", path))
		return nil
	case known:
		return *drawn
	}
	r.prototypes[path], drawn = nil, new(drawing)
	if p := instancer.find(path); p != nil && p.parent != nil {
		// Prototypes may hold instancers, whose nesting counts like that of prims.
		nested := *p
		nested.depth = max(p.depth, instancer.depth+1)
		if nested.withinNesting() {
			r.walk(&nested, place{matrix: camtrans.Identity(), top: p.parent, into: drawn})
		}
	} else {
		r.warn("the prototype %s does not exist; its instances are left out", path)
	}
	r.prototypes[path] = drawn
	return *drawn
}

// recoloured returns the material that shows an instance's own display colour, or nil if its shape does not show one.
func (r *reader) recoloured(o *outfit, color [4]float64) *mesh.Material {
	if len(o.keys) != 1 || o.keys[0].look != nil && o.keys[0].look.colorPrimvar != "displayColor" {
		return nil
	}
	key := o.keys[0]
	key.tinted, key.tint = true, [4]float32{fraction(color[0]), fraction(color[1]), fraction(color[2]), 1}
	return r.variant(key)
}
