package threemf

import (
	"cmp"
	"fmt"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/surface"
)

// look is how one triangle is drawn. Its corners index the part's colours and UVs.
type look struct {
	material    *mesh.Material
	colors, uvs [3]uint32
}

// meshKey tells apart the meshes made of one object, which slicers print in several filaments.
type meshKey struct {
	object *object
	plain  *mesh.Material
}

// meshOf gives an object's geometry its materials, colours and textures.
func (r *reader) meshOf(o *object, s setting, volumes []volume) (*mesh.Mesh, error) {
	key := meshKey{o, r.project.materialOf(s)}
	if m := r.meshes[key]; m != nil {
		return m, nil
	}
	g := &o.geometry
	m := &mesh.Mesh{Origin: g.Origin, Positions: g.Positions, Triangles: g.Triangles, Lines: g.Lines, Normals: g.Normals}
	r.meshes[key] = m
	if len(m.Lines) > 0 {
		m.LineParts = []mesh.Part{{End: len(m.Lines), Material: key.plain}}
	}
	d := dresser{reader: r, object: o}
	// A slicer's volumes count the triangles as they are in the file.
	inFile := -1
	for i := range m.Triangles {
		inFile++
		for inFile < len(o.dropped) && o.dropped[inFile] {
			inFile++
		}
		for len(volumes) > 0 && int(volumes[0].last) < inFile {
			volumes = volumes[1:]
		}
		own := s
		if len(volumes) > 0 && int(volumes[0].first) <= inFile {
			own = volumes[0].over(s)
		}
		d.triangle = i
		addLook(m, i, d.look(own))
	}
	m.Colors.Values = gather(&r.studio.compactor, o.part.colors, m.Colors.Corners)
	m.SRGBColors = encodedIfBlended(m.Colors)
	assemble.FillGlass(m)
	m.UVs[0].Values = gather(&r.studio.compactor, o.part.uvs, m.UVs[0].Corners)
	r.loader.WarnTimes(r.file, 0, d.dangling, "a triangle of object %d has a property that does not exist; drawn without it", o.id)
	r.loader.WarnTimes(r.file, 0, o.part.badColors, "a colour in %s is not #RRGGBB or #RRGGBBAA; taken as white", o.part.name)
	r.loader.WarnTimes(r.file, 0, o.part.badUVs, assemble.RepairedUV)
	o.part.badColors, o.part.badUVs = 0, 0
	return m, r.loader.Team.Err()
}

// encodedIfBlended returns the colours in sRGB, or nil if no triangle has a gradient.
func encodedIfBlended(colors mesh.Attribute[[4]float32]) [][4]float32 {
	values := colors.Values
	blends := func(t [3]uint32) bool { return values[t[0]] != values[t[1]] || values[t[0]] != values[t[2]] }
	if !slices.ContainsFunc(colors.Corners, blends) {
		return nil
	}
	all := make([][4]float32, len(values))
	for i, c := range values {
		all[i] = encoded(c)
	}
	return all
}

// addLook dresses the next triangle. A mesh gets colours or UVs only once a triangle needs them.
func addLook(m *mesh.Mesh, triangle int, l look) {
	if last := len(m.TriangleParts) - 1; last >= 0 && m.TriangleParts[last].Material == l.material {
		m.TriangleParts[last].End++
	} else {
		m.TriangleParts = append(m.TriangleParts, mesh.Part{End: triangle + 1, Material: l.material})
	}
	set := func(corners *[][3]uint32, value [3]uint32) {
		if *corners == nil {
			*corners = make([][3]uint32, len(m.Triangles))
		}
		(*corners)[triangle] = value
	}
	if l.colors != uncolored {
		set(&m.Colors.Corners, l.colors)
	}
	if l.material != nil && l.material.BaseMap != nil {
		set(&m.UVs[0].Corners, l.uvs)
	}
}

// gather returns the values that corners refer to, and renumbers those to match.
func gather[T any](c *surface.Compactor, all []T, corners [][3]uint32) []T {
	for i := range corners {
		c.Renumber(corners[i][:])
	}
	var values []T
	for _, index := range c.Finish() {
		values = append(values, all[index])
	}
	return values
}

// dresser works out the looks of one object's triangles.
type dresser struct {
	*reader
	object   *object
	triangle int
	// dangling counts the triangles whose property does not exist.
	dangling int

	// Neighbours mostly share their property, so the last one's look is kept.
	last     property
	lastLook look
	hasLast  bool
}

// look puts a slicer's paint before the file's properties, and those before the filament.
func (d *dresser) look(s setting) look {
	o, triangle, plain := d.object, d.triangle, look{material: d.project.materialOf(s)}
	if s.ghost {
		return plain
	}
	if triangle < len(o.paints) && o.paints[triangle] != "" && len(d.project.filaments) > 0 {
		return d.painted(s)
	}
	p := o.property
	if triangle < len(o.properties) {
		p = o.properties[triangle]
	}
	if p.group == none {
		return plain
	}
	if !d.hasLast || p != d.last {
		var ok bool
		if d.lastLook, ok = d.resolveProperty(p); !ok {
			d.dangling++
			d.hasLast = false
			return plain
		}
		d.last, d.hasLast = p, true
	}
	if d.lastLook.material == nil {
		return plain
	}
	return d.lastLook
}

func (d *dresser) resolveProperty(p property) (look, bool) {
	part := d.object.part
	g, corners, ok := part.entries(p)
	switch {
	case !ok:
		return look{}, false
	case g.kind == materialGroup, g.kind == colorGroup && part.finishOf(g, p.entries[0]) != nil:
		return look{material: d.material(g, p.entries[0])}, true
	case g.kind == colorGroup && len(d.object.properties) == 0:
		return look{material: d.studio.solid(part.colors[corners[0]])}, true
	case g.kind == colorGroup:
		return look{material: d.studio.tintable(), colors: corners}, true
	}
	layers, ok := part.layers(g, p)
	if !ok {
		return look{}, false
	}
	l := d.layered(layers)
	switch f := part.finishOf(g, 0); {
	case l.material == nil:
	case g.kind == layeredGroup:
		l.material = d.finishLayered(l.material, g.unstack(p)[0])
	case f != nil && l.material.BaseMap != nil:
		l.material = d.finishTextured(l.material, f)
	}
	return l, true
}

// entries returns a property's group, and where its entries are in the part's colours or UVs.
func (p *part) entries(of property) (g *group, corners [3]uint32, ok bool) {
	g = p.groups[of.group]
	if g == nil || max(of.entries[0], of.entries[1], of.entries[2]) >= g.count {
		return nil, corners, false
	}
	for i, entry := range of.entries {
		corners[i] = g.first + entry
	}
	return g, corners, true
}

func (d *dresser) material(g *group, entry uint32) *mesh.Material {
	if m := g.materials[entry]; m != nil {
		return m
	}
	part := d.object.part
	name, color := "colour", part.colors[g.first+entry]
	if g.kind == materialGroup {
		name = cmp.Or(g.names[entry], fmt.Sprintf("material %d", entry))
	} else {
		color[3] = 1
	}
	m := colored(name, color)
	if f := part.finishOf(g, entry); f != nil {
		f.apply(m, cmp.Or(float64(d.model.Unit), 0.001))
	}
	if g.materials == nil {
		g.materials = map[uint32]*mesh.Material{}
	}
	g.materials[entry] = m
	return m
}

// colored returns a material that is translucent if its colour is.
func colored(name string, color [4]float32) *mesh.Material {
	m := mesh.NewMaterial(name)
	if m.BaseColor = color; color[3] < 1 {
		m.Alpha = mesh.Blend
	}
	return m
}
