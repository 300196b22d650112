package threemf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
)

// part is one XML model in the archive. Ids are its own.
type part struct {
	member
	objects map[uint32]*object
	inOrder []*object
	build   []reference
	unit    mesh.Unit
	// mentioned lists the paths in its references.
	mentioned []string
	// required names the extensions that it cannot do without, and that are not read.
	required []string
	resources
}

// reference is a build item or a component.
type reference struct {
	// path names another part, or is empty.
	path   string
	id     uint32
	matrix camtrans.Mat4
	line   int
	target *object
}

type object struct {
	part *part
	id   uint32
	name string
	// unbuilt marks the type "other", which is no part of what is made.
	unbuilt bool
	// geometry has no parts and no colours yet, as those depend on where it is used.
	geometry   mesh.Mesh
	components []reference
	// omitted says what the object has that is not drawn as it should be.
	omitted string

	// property is the default, and properties those of the triangles, up to the last that has its own.
	property   property
	properties []property
	// paints holds a slicer's code for each triangle, up to the last that has one.
	paints []string
	// damaged says that a position or an index is bad, and dropped marks the triangles that were left out for it.
	damaged bool
	dropped []bool
}

// property picks an entry of a group for each corner of a triangle.
type property struct {
	group   uint32
	entries [3]uint32
}

// parser fills a part from its tags.
type parser struct {
	*part
	loader *source.Loader
	// object and group are the resources that are open, if any.
	object     *object
	group      *group
	vertices   [][3]float64
	references int
	isModel    bool
	// display is the id of the display properties that are open.
	display    uint32
	namespaces namespaces
}

func (p *part) parse(l *source.Loader) error {
	p.objects, p.resources = map[uint32]*object{}, newResources()
	state := parser{part: p, loader: l, display: none}
	if err := p.eachTag(state.visit); err != nil {
		return err
	}
	if !state.isModel {
		return p.errorf(0, "this is not a 3MF model; it may be encrypted")
	}
	return nil
}

func (p *parser) visit(t *tag) error {
	t.notFinite = false
	if !p.namespaces.admit(t) {
		return nil
	}
	var err error
	switch {
	case !t.Starts:
	case p.object != nil:
		err = p.startInObject(t)
	default:
		err = p.start(t)
	}
	if t.Ends && p.object != nil && string(t.Name) == "object" {
		p.object.geometry.Origin, p.object.geometry.Positions = surface.Recentre(p.vertices)
		p.object, p.vertices = nil, p.vertices[:0]
	}
	if len(p.inOrder)+p.references > assemble.MaxInstances {
		err = source.OverLimit("", "there are more objects, components and items than the limit of %d", assemble.MaxInstances)
	}
	return cmp.Or(t.err, err)
}

func (p *parser) start(t *tag) error {
	switch string(t.Name) {
	case "model":
		p.isModel, p.unit = true, unitNamed(t.Value("unit"))
		p.required = p.namespaces.unknownAmong(t.Value("requiredextensions"))
	case "object":
		o := &object{part: p.part, id: t.index("id"), name: t.Value("name"), property: property{group: t.optionalIndex("pid")}}
		if entry := t.optionalIndex("pindex"); entry != none {
			o.property.entries = [3]uint32{entry, entry, entry}
		}
		o.unbuilt = strings.TrimSpace(t.Value("type")) == "other"
		if p.objects[o.id] != nil {
			return fmt.Errorf("there are two objects with the id %d", o.id)
		}
		p.object, p.objects[o.id], p.inOrder = o, o, append(p.inOrder, o)
	case "item":
		p.build = append(p.build, p.reference(t))
	default:
		p.startResource(t)
	}
	return nil
}

func (p *parser) startInObject(t *tag) error {
	switch o := p.object; string(t.Name) {
	case "vertex":
		p.vertices = append(roomy(p.vertices), [3]float64{t.number("x"), t.number("y"), t.number("z")})
		o.damaged = o.damaged || t.notFinite
		return p.poll(len(p.vertices))
	case "triangle":
		return p.addTriangle(t)
	case "component":
		o.components = append(o.components, p.reference(t))
	case "beam":
		beam := [2]uint32{t.entry("v1"), t.entry("v2")}
		o.geometry.Lines, o.omitted = append(o.geometry.Lines, beam), "a beam lattice; its beams are drawn as lines"
		p.checkVertex(max(beam[0], beam[1]))
	case "booleanshape":
		o.components, o.omitted = append(o.components, p.reference(t)), "boolean operations; its base shape is drawn without them"
	case "displacementmesh":
		o.omitted = "a displacement map; it is drawn without it"
	case "levelset":
		o.omitted = "an implicit shape, which is not drawn"
	case "object":
		return errors.New("an object starts inside another")
	}
	return nil
}

func (p *parser) addTriangle(t *tag) error {
	o := p.object
	triangle := [3]uint32{t.entry("v1"), t.entry("v2"), t.entry("v3")}
	if len(t.Attributes) > len(triangle) {
		o.addLooks(t)
	}
	o.geometry.Triangles = append(roomy(o.geometry.Triangles), triangle)
	p.checkVertex(max(triangle[0], triangle[1], triangle[2]))
	return p.poll(len(o.geometry.Triangles))
}

// addLooks notes the property and paint of the triangle that is about to be added.
func (o *object) addLooks(t *tag) {
	at := len(o.geometry.Triangles)
	group, first := t.optionalIndex("pid"), t.optionalIndex("p1")
	// Without p1 the object's own property holds. If it has none, the group's first entry is the best guess.
	if first != none || group != none && o.property.group == none {
		own := property{group, [3]uint32{first, t.optionalIndex("p2"), t.optionalIndex("p3")}}
		if group == none {
			own.group = o.property.group
		}
		if first == none {
			first = 0
		}
		if max(own.entries[0], own.entries[1], own.entries[2]) == none {
			own.entries = [3]uint32{first, first, first}
		}
		o.properties = append(padded(o.properties, at, o.property), own)
	}
	for _, name := range [...]string{"paint_color", "mmu_segmentation"} {
		if code := t.Find(name); len(code) > 0 && len(o.paints) <= at {
			o.paints = append(padded(o.paints, at, ""), string(code[max(0, len(code)-longestPaint):]))
		}
	}
}

// roomy doubles the capacity of a full list. Append alone grows a long list by only a quarter at a time, which
// copies each element about five times in all.
func roomy[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}

func padded[T any](list []T, length int, filler T) []T {
	for len(list) < length {
		list = append(roomy(list), filler)
	}
	return roomy(list)
}

func (p *parser) checkVertex(index uint32) {
	if int64(index) >= int64(len(p.vertices)) {
		p.object.damaged = true
	}
}

// poll looks now and then whether the load was cancelled.
func (p *parser) poll(count int) error {
	if count%(1<<14) != 0 {
		return nil
	}
	return p.loader.Team.Err()
}

func (p *parser) reference(t *tag) reference {
	ref := reference{path: strings.TrimSpace(t.Value("path")), id: t.index("objectid"), matrix: t.matrix(), line: t.Line()}
	p.references++
	if ref.path != "" {
		p.mentioned = append(p.mentioned, ref.path)
	}
	return ref
}

// unusedObjects returns a build of the objects that are not components of others.
func (p *part) unusedObjects() []reference {
	used := map[uint32]bool{}
	for _, o := range p.inOrder {
		for _, c := range o.components {
			used[c.id] = used[c.id] || c.path == ""
		}
	}
	var build []reference
	for _, o := range p.inOrder {
		if !used[o.id] && !o.unbuilt {
			build = append(build, reference{id: o.id, matrix: camtrans.Identity()})
		}
	}
	return build
}
