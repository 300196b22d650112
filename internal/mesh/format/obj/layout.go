package obj

import (
	"cmp"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/mtl"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
)

// layout is what the file's events say about its primitives.
type layout struct {
	runs    []run
	objects names
	// materials are those that some primitive uses, and libraries all that are named.
	materials, libraries []mention
	smoothing            []event
}

// run is a stretch of primitives of one object and one material.
type run struct {
	end    mesh.Counts
	object int
	// material indexes layout.materials.
	material int
}

// mention is a name and the line on which it stands.
type mention struct {
	name string
	line int
}

// names numbers names in the order of their first use.
type names struct {
	names   []string
	numbers map[string]int
}

func (n *names) number(name string) (number int, fresh bool) {
	if number, known := n.numbers[name]; known {
		return number, false
	}
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	n.numbers[name] = len(n.names)
	n.names = append(n.names, name)
	return len(n.names) - 1, true
}

// eachEvent visits the events in order, with their lines and counts taken from the start of the file.
func (r *reader) eachEvent(visit func(event)) {
	var before mesh.Counts
	firstLines := r.text.FirstLines()
	for i := range r.pieces {
		for _, e := range r.pieces[i].events {
			e.line, e.before = firstLines[i]+e.line, add(before, e.before)
			visit(e)
		}
		before = add(before, r.pieces[i].counts())
	}
}

func (r *reader) layOut() *layout {
	var (
		l               layout
		used, libraries names
		done            mesh.Counts
		material        mention
	)
	naming, unnamed := r.namingEvent(), assemble.Name(r.file)
	object := unnamed
	reach := func(end mesh.Counts) {
		if end == done {
			return
		}
		objectNumber, _ := l.objects.number(object)
		materialNumber, fresh := used.number(material.name)
		if fresh {
			l.materials = append(l.materials, material)
		}
		l.runs, done = append(l.runs, run{end, objectNumber, materialNumber}), end
	}
	r.eachEvent(func(e event) {
		switch e.kind {
		case naming:
			reach(e.before)
			object = cmp.Or(mtl.PlainName(e.name), unnamed)
		case materialEvent:
			reach(e.before)
			material = mention{e.name, e.line}
		case smoothingEvent:
			l.smoothing = append(l.smoothing, e)
		case libraryEvent:
			if _, fresh := libraries.number(e.name); fresh {
				l.libraries = append(l.libraries, mention{e.name, e.line})
			}
		}
	})
	m := r.mesh
	reach(mesh.Counts{Triangles: len(m.Triangles), Lines: len(m.Lines), Points: len(m.Points)})
	return &l
}

// namingEvent chooses between `o` and `g` to name the objects. Where a file has both, groups
// usually divide the objects by material, and count only if there is just one object.
func (r *reader) namingEvent() eventKind {
	var objects, groups names
	r.eachEvent(func(e event) {
		switch e.kind {
		case objectEvent:
			objects.number(e.name)
		case groupEvent:
			groups.number(e.name)
		}
	})
	if len(objects.names) == 0 || (len(objects.names) == 1 && len(groups.names) > 1) {
		return groupEvent
	}
	return objectEvent
}

// smoothingGroups returns a group for each of the triangles, or nil if the file names none.
func (l *layout) smoothingGroups(triangles int) []uint32 {
	if len(l.smoothing) == 0 {
		return nil
	}
	var named names
	groups, group := alloc.Make[uint32](triangles)[:0], surface.Ungrouped
	for _, e := range l.smoothing {
		groups = assemble.Pad(groups, e.before.Triangles, group)
		switch name := strings.ToLower(mtl.PlainName(e.name)); name {
		case "", "0", "off":
			group = 0
		default:
			number, _ := named.number(name)
			group = uint32(number + 1)
		}
	}
	return assemble.Pad(groups, triangles, group)
}
