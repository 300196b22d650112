package collada

import (
	"cmp"
	"html"
	"io"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/xmlscan"
)

// These are about what the parts of the tree take in memory.
const bytesPerElement, bytesPerAttribute = 160, 48

// parser builds a document's tree.
type parser struct {
	document
	loader  *source.Loader
	scanner *xmlscan.Scanner
	open    []*element
	// weight and size add up the elements so far, and checked is the size when it was last held to the limits.
	weight        int
	size, checked int64
	// names holds each name of an element or attribute once, and buffer the text last read.
	names  map[string]string
	buffer []byte
}

func parse(l *source.Loader, f *source.File) (*document, error) {
	text, err := f.Text()
	if err != nil {
		return nil, err
	}
	// A list is held both as text and as numbers.
	if err := l.CheckMemory(f, "its lists", 2*text.Size()); err != nil {
		return nil, err
	}
	p := &parser{
		document: document{byID: map[identity]*element{}, byName: map[string][]*element{}},
		loader:   l, names: map[string]string{},
		scanner: xmlscan.NewScanner(io.NewSectionReader(text, 0, text.Size()), text.Size()),
	}
	var tag xmlscan.Tag
	if !p.scanner.Next(&tag) || !tag.Starts || !isRoot(tag.Name) {
		return nil, f.Errorf(0, "it is not a COLLADA document")
	}
	for more := true; more; more = len(p.open) > 0 && p.scanner.Next(&tag) {
		line := p.scanner.Line()
		if err := p.take(&tag, line); err != nil {
			return nil, f.Errorf(line, "%w", err)
		}
		if err := p.checkSize(f); err != nil {
			return nil, err
		}
	}
	if len(p.open) > 0 {
		return nil, f.Errorf(p.scanner.Line(), "%w", p.scanner.Err())
	}
	return new(p.document), nil
}

// checkSize holds the tree to the limits each time that it has grown by a step.
func (p *parser) checkSize(f *source.File) error {
	const step = 1 << 20
	if p.size < p.checked+step {
		return nil
	}
	p.checked = p.size
	return cmp.Or(p.loader.CheckBytes(f, p.size), p.loader.CheckMemory(f, "its elements", p.size), p.loader.Team.Err())
}

func (p *parser) take(tag *xmlscan.Tag, line int) error {
	if !tag.Starts {
		p.close()
		return nil
	}
	name, isEmpty := p.intern(tag.Name), tag.Ends
	switch {
	case isNeverDrawn(name):
		p.animated = p.animated || name == "library_animations" && !isEmpty
		p.skip(tag)
		return nil
	case name == "p":
		// A polygon may have a <p> to itself, so these get no element.
		err := p.readIndices(p.open[len(p.open)-1])
		p.skip(tag)
		return err
	case len(p.open) > p.loader.Limits.Nesting:
		return source.OverLimit("", "the nesting is deeper than the limit of %d", p.loader.Limits.Nesting)
	}
	e := p.start(name, tag, line)
	err := p.readContent(e)
	p.weight += len(e.text)
	if isEmpty {
		p.close()
	}
	return err
}

func isNeverDrawn(name string) bool {
	return strings.HasPrefix(name, "library_animation") || strings.HasPrefix(name, "library_physics")
}

// skip passes the rest of the element that a tag starts.
func (p *parser) skip(tag *xmlscan.Tag) {
	if tag.Ends {
		return
	}
	for depth := 1; depth > 0 && p.scanner.Next(tag); {
		if tag.Starts {
			depth++
		}
		if tag.Ends {
			depth--
		}
	}
}

func (p *parser) start(name string, tag *xmlscan.Tag, line int) *element {
	const leastWeight = 16
	p.size += int64(bytesPerElement + bytesPerAttribute*len(tag.Attributes))
	e := &element{name: name, line: line, first: p.weight, attributes: make([]attribute, len(tag.Attributes))}
	for i, a := range tag.Attributes {
		e.attributes[i] = attribute{p.intern(a.Name), html.UnescapeString(source.DecodeName(a.Value))}
		p.weight += len(a.Value) + 1
	}
	p.weight += leastWeight
	if key := (identity{name, e.attribute("id")}); key.id != "" && p.byID[key] == nil {
		p.byID[key] = e
	}
	switch name {
	case "visual_scene", "geometry", "node", "effect", "image":
		p.byName[name] = append(p.byName[name], e)
	}
	if len(p.open) == 0 {
		p.root = e
	} else {
		parent := p.open[len(p.open)-1]
		parent.children = append(parent.children, e)
	}
	p.open = append(p.open, e)
	return e
}

func (p *parser) close() {
	p.open[len(p.open)-1].last = p.weight
	p.open = p.open[:len(p.open)-1]
}

func (p *parser) intern(name []byte) string {
	known, ok := p.names[string(name)]
	if !ok {
		known = string(name)
		p.names[known] = known
	}
	return known
}
