package scene

import (
	"softrender/internal/app/literal"
	"softrender/internal/app/transform"
)

const (
	// maxObjects counts each use of an alias.
	maxObjects    = 500_000
	maxOperations = 300_000
)

var objectKeys = []string{"name", "file", "member", "transform", "color", "material", "children", "keyframes", "blend"}

// object is a node of the scene's tree. An alias may put one in several places.
type object struct {
	name, file string
	// member picks a model in a file that is a zip archive.
	member string
	// line is that of the file key.
	line      int
	transform operations
	material  *material
	children  []*object
	// keys act after transform.
	keys  []Keyframe[operations]
	blend Blend
	// passages lead from each key to the next, if they blend as typed.
	passages []transform.Passage
	// count is the object and all below it.
	count int
}

// operations is a transform and where it was written.
type operations struct {
	program transform.Program
	line    int
}

// objectList reads the objects of a list and counts them with their descendants.
func (p *sceneParser) objectList(list entry) (objects []*object, count int, err error) {
	items, err := list.list()
	if err != nil {
		return nil, 0, err
	}
	for _, item := range items {
		o := p.objects[item]
		if o == nil {
			if o, err = p.object(item); err != nil {
				return nil, 0, err
			}
			p.objects[item] = o
		}
		if count += o.count; count > maxObjects {
			return nil, 0, fault(list.line, "there are more than %d objects", maxObjects)
		}
		objects = append(objects, o)
	}
	return objects, count, nil
}

func (p *sceneParser) object(n *node) (*object, error) {
	if n.kind == textNode {
		return &object{file: n.text, line: n.line, count: 1}, nil
	}
	o := &object{line: n.line, count: 1}
	for _, e := range n.entries {
		if err := p.objectKey(o, e); err != nil {
			return nil, err
		}
	}
	if o.file == "" && n.find("children") == nil {
		return nil, fault(n.line, "this object has neither a file nor children")
	}
	if o.file == "" && o.member != "" {
		return nil, fault(n.line, "this object has a member, but no file to take it from")
	}
	var err error
	o.material, err = parseMaterial(n.find("color"), n.find("material"))
	return o, err
}

func (p *sceneParser) objectKey(o *object, e entry) (err error) {
	switch e.key {
	case "name":
		o.name, err = read(e, asText)
	case "file":
		o.line = e.line
		o.file, err = read(e, asText)
	case "member":
		o.member, err = read(e, asText)
	case "transform":
		o.transform, err = p.transform(e)
	case "color", "material": // read together afterwards
	case "children":
		var count int
		o.children, count, err = p.objectList(e)
		o.count += count
	case "keyframes":
		o.keys, err = keyframes(p, e, p.keyedTransform)
		p.keyed = append(p.keyed, o)
	case "blend":
		o.blend, err = read(e, parseBlend)
	default:
		err = unknownObjectKey(e, objectKeys)
	}
	return err
}

func unknownObjectKey(e entry, known []string) error {
	if _, err := literal.Choice(e.key, transform.Names()); err == nil {
		return fault(e.line, "unknown key %q; it is an operation, written as transform: %[1]s ...", e.key)
	}
	return e.unknown(known)
}

func (p *sceneParser) keyedTransform(entries []entry) (ops operations, err error) {
	for _, e := range entries {
		if e.key != "transform" {
			return ops, unknownObjectKey(e, []string{"frame", "transform"})
		}
		ops, err = p.transform(e)
	}
	return ops, err
}

// transform reads one text of operations, or a list of them.
func (p *sceneParser) transform(e entry) (operations, error) {
	ops := operations{line: e.line}
	items := e.value.items
	if e.value.kind != listNode {
		items = []*node{e.value}
	}
	for _, item := range items {
		program, err := read(entry{e.key, max(item.line, e.line), item}, func(text string) (transform.Program, error) {
			return transform.Parse(text)
		})
		if err != nil {
			return ops, err
		}
		if p.operations += len(program); p.operations > maxOperations {
			return ops, fault(e.line, "the scene's transforms have more than %d operations", maxOperations)
		}
		ops.program = append(ops.program, program...)
	}
	return ops, nil
}
