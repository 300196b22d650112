package collada

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// dress returns the meshes of a shape under the materials that an instance binds: its faces, and its lines.
func (r *reader) dress(s *shape, instance *element) []*mesh.Mesh {
	bindings, key := map[string]*element{}, strings.Builder{}
	var only *element
	for binding := range instance.child("bind_material").child("technique_common").all("instance_material") {
		bindings[binding.attribute("symbol")], only = binding, binding
		fmt.Fprintf(&key, "%q%q", binding.attribute("symbol"), binding.attribute("target"))
		for in := range binding.all("bind_vertex_input") {
			fmt.Fprintf(&key, "%q%d", in.attribute("semantic"), in.count("input_set", 0))
		}
	}
	if outfit, known := s.outfits[key.String()]; known || !r.spend(64*len(s.groups)) {
		return outfit
	}
	if len(bindings) > 1 {
		only = nil
	}
	d := dressing{reader: r, shape: s}
	for _, g := range s.groups {
		symbol := g.element.attribute("material")
		binding := bindings[symbol]
		if binding == nil && (symbol == "" || len(s.groups) == 1) {
			binding = only
		}
		d.add(g, binding, symbol)
	}
	outfit := []*mesh.Mesh{d.faces(), d.lines(), d.points()}
	outfit = slices.DeleteFunc(outfit, func(m *mesh.Mesh) bool { return m == nil })
	s.outfits[key.String()] = outfit
	return outfit
}

// dressing holds what an instance chooses for each group of a shape.
type dressing struct {
	*reader
	shape     *shape
	materials []*mesh.Material
	colors    []*input
	uvs       [2][]*input
}

func (d *dressing) add(g *group, binding *element, symbol string) {
	// Without a binding, some exporters mean the symbol as the material's id.
	material := d.find("material", cmp.Or(binding.attribute("target"), symbol))
	if material == nil && binding != nil {
		d.warn(binding, "the material %q is not in the file; drawn without it", binding.attribute("target"))
	}
	var (
		surface *mesh.Material
		uvs     = [2]*input{g.uvSet(-1)}
		colors  = g.colors
	)
	if material != nil && d.spend(binding.weight()) {
		key := lookKey{material: material, singleSided: d.shape.twoFaced}
		look := d.lookOf(key)
		// A texture hides the colours, which scanners write beside it, and so do colours that are a mere default.
		if colors != nil && (look.maps[forColor] != nil || colors.isBlank()) {
			colors = nil
		}
		if key.painted = colors != nil; key.painted {
			look = d.lookOf(key)
		}
		surface = look.converted
		for slot, name := range look.uvNames {
			uvs[slot] = g.uvSet(boundSet(binding, name))
		}
	}
	d.materials, d.colors = append(d.materials, surface), append(d.colors, colors)
	d.uvs[0], d.uvs[1] = append(d.uvs[0], uvs[0]), append(d.uvs[1], uvs[1])
}

// boundSet returns the number of the UV set that an effect's name for one stands for, or -1.
func boundSet(binding *element, name string) int {
	for in := range binding.all("bind_vertex_input") {
		if in.attribute("semantic") == name {
			return in.count("input_set", -1)
		}
	}
	return -1
}

func (d *dressing) faces() *mesh.Mesh {
	s := d.shape
	if len(s.faces.Triangles) == 0 {
		return nil
	}
	m := &mesh.Mesh{
		Origin: s.faces.Origin, Positions: s.faces.Positions, Triangles: s.faces.Triangles, Normals: s.faces.Normals,
	}
	end := 0
	for i, g := range s.groups {
		end += len(g.triangles)
		m.TriangleParts = assemble.Extend(m.TriangleParts, mesh.Part{End: end, Material: d.materials[i]})
	}
	for slot, chosen := range d.uvs {
		m.UVs[slot] = shared(d, s.uvs, chosen, uvKind)
	}
	m.Colors = shared(d, s.colors, d.colors, colorKind)
	return m
}

// shared is gather, done once for all the outfits that make the same choice.
func shared[T any](d *dressing, made map[string]mesh.Attribute[T], chosen []*input, k kind[T]) mesh.Attribute[T] {
	key := make([]byte, len(chosen))
	for i, in := range chosen {
		if in != nil {
			key[i] = byte(2 + slices.Index(d.shape.groups[i].uvs, in))
		}
	}
	if _, known := made[string(key)]; !known {
		made[string(key)] = gather(d.reader, d.shape, chosen, k)
	}
	return made[string(key)]
}
