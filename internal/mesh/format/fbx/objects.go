package fbx

import (
	"cmp"
	"iter"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// object is an entry of the file's Objects, such as a Model, a Geometry or a Material. Connections join them into
// a graph, in which a mesh is a child of its model and a texture a child of its material.
type object struct {
	*record
	// title is its name without its class, and kind its subclass, such as "Mesh" or "Cluster".
	title, kind       string
	template          *object
	children, parents []link
	// properties is filled on first use.
	properties map[string]*record
}

// link is a connection to another object, or to one property of the parent.
type link struct {
	*object
	property string
}

// identifier is a number from version 7 on, and before that the object's class and name.
type identifier struct {
	number int64
	name   string
}

func identifierOf(v value) identifier { return identifier{v.whole, v.text} }

// checkObjects refuses a file with more objects than there is room for. A few bytes can declare one.
func (r *reader) checkObjects() error {
	const perObject, perConnection = 1536, 128
	size := perObject*int64(len(r.root.child("Objects").children)) +
		perConnection*int64(len(r.root.child("Connections").children))
	return cmp.Or(r.loader.CheckBytes(r.file, size), r.loader.CheckMemory(r.file, "its objects", size))
}

// readObjects builds the graph. Its root is the scene, which no record describes.
func (r *reader) readObjects() {
	templates := map[string]*object{}
	for kind := range r.root.child("Definitions").all("ObjectType") {
		templates[strings.ToLower(kind.first().text)] = &object{record: kind.child("PropertyTemplate")}
	}
	r.scene = &object{record: new(record)}
	r.byID = map[identifier]*object{{}: r.scene, {name: "Model::Scene"}: r.scene, {name: "Scene\x00\x01Model"}: r.scene}
	records := r.root.child("Objects").children
	r.objects = make([]*object, 0, len(records))
	for i := range records {
		head := records[i].head()
		id, names := identifierOf(head[0]), head[:]
		if head[0].isNumber {
			names = head[1:]
		}
		if r.byID[id] == nil {
			o := &object{record: &records[i], title: titleOf(names[0].text, records[i].isText()), kind: names[1].text}
			o.template = templates[strings.ToLower(o.name)]
			r.byID[id], r.objects = o, append(r.objects, o)
		}
	}
	connections := r.root.child("Connections").children
	for i := range connections {
		// OO joins two objects, and OP an object to a property. The kinds that start at a property draw nothing.
		head := connections[i].head()
		child, parent := r.byID[identifierOf(head[1])], r.byID[identifierOf(head[2])]
		if kind := head[0].text; child != nil && parent != nil && (kind == "OO" || kind == "OP") {
			parent.children = append(parent.children, link{child, head[3].text})
			child.parents = append(child.parents, link{parent, head[3].text})
		}
	}
}

// titleOf takes the class from a name, which a text file writes as Class::name, and a binary one as name\0\1Class.
func titleOf(name string, isText bool) string {
	if !isText {
		title, _, _ := strings.Cut(name, "\x00\x01")
		return title
	}
	if _, title, hasClass := strings.Cut(name, "::"); hasClass {
		return unescaped(title)
	}
	return unescaped(name)
}

func unescaped(text string) string { return strings.ReplaceAll(text, "&quot;", `"`) }

// kept returns a text of the file in UTF-8, in memory of its own.
func kept(text string) string { return source.DecodeName([]byte(text)) }

// below yields the object's children of a class, such as "Material", in the order of their connections.
func (o *object) below(class string) iter.Seq[link] {
	return func(yield func(link) bool) {
		for _, child := range o.children {
			if child.is(class) && !yield(child) {
				return
			}
		}
	}
}

// firstBelow returns nil if the object has no child of that class.
func (o *object) firstBelow(class string) *object {
	for child := range o.below(class) {
		return child.object
	}
	return nil
}

// own returns the record of a property that the object itself states, or nil.
func (o *object) own(name string) *record {
	if o == nil {
		return nil
	}
	if o.properties == nil {
		list := o.child("Properties70")
		if list == nil {
			list = o.child("Properties60")
		}
		o.properties = map[string]*record{}
		for i := 0; list != nil && i < len(list.children); i++ {
			o.properties[list.children[i].first().text] = &list.children[i]
		}
	}
	return o.properties[name]
}

// property returns the values of a property, from the object or else from the template of its class.
func (o *object) property(name string) [3]value {
	stated := o.own(name)
	if stated == nil && o != nil {
		stated = o.template.own(name)
	}
	// No property that is drawn is long, and a template's is read again for each object.
	const longest = 1024
	if stated == nil || len(stated.raw) > longest {
		return [3]value{}
	}
	// The values follow the name, the type and the flags, and from version 7 on a second name of the type.
	head := stated.head()
	if stated.is("P") {
		return [3]value(head[4:])
	}
	return [3]value(head[3:])
}

// number returns a property's first number, or absent if it has none that is finite.
func (o *object) number(name string, absent float64) float64 {
	if values := o.property(name); values[0].isNumber && camtrans.Finite(values[0].number) {
		return values[0].number
	}
	return absent
}

// vector returns a property's three numbers. One number alone stands for all three.
func (o *object) vector(name string, absent float64) camtrans.Vec3 {
	values := o.property(name)
	switch {
	case !values[0].isNumber:
		return camtrans.Vec3{absent, absent, absent}
	case !values[1].isNumber:
		values[1], values[2] = values[0], values[0]
	}
	return camtrans.Vec3{values[0].number, values[1].number, values[2].number}
}

func (o *object) text(name string) string {
	return o.property(name)[0].text
}
