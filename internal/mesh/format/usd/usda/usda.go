// Package usda parses USD's text format into a layer.
package usda

import (
	"bytes"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
)

// Is reports whether a file starts as a text layer does, in any encoding.
func Is(head []byte) bool { return hasHeader(source.DecodeText(head[:min(len(head), 256)])) }

func hasHeader(text []byte) bool {
	const header = "#usda"
	text = bytes.TrimLeft(text, " \t\n")
	return len(text) >= len(header) && strings.EqualFold(string(text[:len(header)]), header) &&
		// An OBJ file may start with any comment, but hardly with a version after this word.
		bytes.IndexAny(bytes.TrimLeft(text[len(header):], " \t"), "0123456789") == 0
}

// parser descends through the text. After a fault, which err keeps, it finds nothing but the end.
type parser struct {
	loader *source.Loader
	file   *source.File
	text   []byte
	at     int
	depth  int
	// entries counts those of all lists and bodies.
	entries int
	err     error
}

// Parse returns the root of the layer in data, which is the content of f.
func Parse(l *source.Loader, f *source.File, data []byte) (*layer.Prim, error) {
	p := &parser{loader: l, file: f, text: bytes.TrimRight(source.DecodeText(data), "\x00\x1a")}
	if !hasHeader(p.text) {
		return nil, f.Errorf(1, "it does not start with #usda")
	}
	root := new(layer.Prim)
	p.primMetadata(root)
	for p.more() {
		if !p.take(';') && !p.child(root) && !p.reorder(root) {
			p.expected("def, over or class")
		}
	}
	return root, p.err
}

// child reads a prim, if one comes next.
func (p *parser) child(parent *layer.Prim) bool {
	var specifier layer.Specifier
	switch {
	case p.keyword("def"):
		specifier = layer.Def
	case p.keyword("class"):
		specifier = layer.Class
	case !p.keyword("over"):
		return false
	}
	var typeName string
	if !isQuote(p.peek()) {
		typeName = p.word("a prim's type or name")
	}
	name := p.quoted()
	if name == "" || strings.Contains(name, "/") {
		p.fail("%q cannot be the name of a prim", name)
	}
	prim := parent.AddChild(name)
	if specifier != layer.Over {
		prim.Specifier = specifier
	}
	if typeName != "" {
		prim.TypeName = typeName
	}
	p.body(prim)
	return true
}

// body reads the metadata and the contents of a prim or a variant.
func (p *parser) body(prim *layer.Prim) {
	if p.depth++; p.depth > p.loader.Limits.Nesting {
		p.fail("%w", source.OverLimit("", "the nesting is deeper than the limit of %d", p.loader.Limits.Nesting))
	}
	p.primMetadata(prim)
	p.expect('{')
	for p.until('}') {
		if p.keyword("variantSet") {
			p.variantSet(prim)
		} else if !p.child(prim) && !p.reorder(prim) {
			p.property(prim)
		}
	}
	p.depth--
}

func (p *parser) variantSet(prim *layer.Prim) {
	set := p.quoted()
	p.expect('=')
	p.expect('{')
	for p.until('}') {
		p.body(prim.AddVariant(set, p.quoted()))
	}
}

// reorder reads a statement that orders children or properties, if one comes next.
func (p *parser) reorder(prim *layer.Prim) bool {
	start := p.at
	if p.keyword("reorder") {
		field := "primOrder"
		if p.keyword("properties") {
			field = "propertyOrder"
		} else if !p.keyword("nameChildren") && !p.keyword("rootPrims") {
			p.at = start
			return false
		}
		p.expect('=')
		prim.SetField(field, p.plainValue())
		return true
	}
	return false
}
