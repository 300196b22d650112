package ply

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

type encoding uint8

const (
	unstated encoding = iota
	ascii
	littleEndian
	bigEndian
)

type header struct {
	encoding encoding
	elements []*element
	// textures are the files named in TextureFile comments.
	textures []string
	// size is in bytes, and lines counts them, both up to and with end_header.
	size  int64
	lines int
}

// element is a table of count rows.
type element struct {
	name       string
	count      int64
	properties []property
}

type property struct {
	name string
	// length is the type of a list's length, and none for a single value.
	value, length scalar
}

func (p property) isList() bool { return p.length != none }

// find returns the index of the first of the names that the element has, or -1.
func (e *element) find(list bool, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(e.properties, func(p property) bool { return p.name == name && p.isList() == list }); i >= 0 {
			return i
		}
	}
	return -1
}

// element returns the first element with one of the names, or nil.
func (h *header) element(names ...string) *element {
	if i := slices.IndexFunc(h.elements, func(e *element) bool { return slices.Contains(names, e.name) }); i >= 0 {
		return h.elements[i]
	}
	return nil
}

func readHeader(f *source.File) (*header, error) {
	const usual, longest = 8 << 10, 1 << 20
	for length := usual; ; length = longest {
		head, err := f.Head(length)
		if err != nil {
			return nil, err
		}
		if end := endOfHeader(head); end >= 0 && (end < length || int64(end) == f.Size()) {
			return parseHeader(f, head[:end])
		}
		if length == longest {
			return nil, f.Errorf(0, "its header has no end_header line; the file may be cut off")
		}
	}
}

// endOfHeader returns the offset after the end_header line, or -1.
func endOfHeader(head []byte) int {
	bareCR := false // whether lines end with \r alone, so that a \n after the last is data
	for at := 0; at < len(head); {
		length := bytes.IndexAny(head[at:], "\r\n")
		if length < 0 {
			length = len(head) - at
		}
		words := bytes.Fields(head[at : at+length])
		last := len(words) > 0 && bytes.EqualFold(words[0], []byte("end_header"))
		at += length
		crlf := bytes.HasPrefix(head[at:], []byte("\r\n")) && (!last || !bareCR)
		if bareCR = !crlf && bytes.HasPrefix(head[at:], []byte("\r")); crlf {
			at++
		}
		if at++; last {
			return min(at, len(head))
		}
	}
	return -1
}

func parseHeader(f *source.File, text []byte) (*header, error) {
	h := &header{size: int64(len(text))}
	// Unknown lines are passed over, so a no-break space must not make one of a property.
	c := scan.NewCursor(bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")))
	for ; c.NextRow(); c.NextLine() {
		if err := h.statement(c); err != nil {
			return nil, f.Errorf(c.Line+1, "%w", err)
		}
	}
	if h.lines = c.Line; h.encoding == unstated {
		return nil, f.Errorf(0, "its header has no format line")
	}
	// An element without properties takes up no room, whatever its count.
	h.elements = slices.DeleteFunc(h.elements, func(e *element) bool { return len(e.properties) == 0 })
	return h, nil
}

// statement passes over unknown lines, which programs use as comments.
func (h *header) statement(c *scan.Cursor) error {
	switch string(c.Keyword()) {
	case "format":
		return h.readFormat(c)
	case "element":
		name := string(c.Keyword())
		count, ok := c.Int()
		if !ok {
			return c.Expected("the element's count")
		}
		if count < 0 {
			return fmt.Errorf("an element's count cannot be %d", count)
		}
		h.elements = append(h.elements, &element{name: name, count: count})
	case "list": // as some programs write for "property list"
		c.At -= len("list")
		fallthrough
	case "property":
		if len(h.elements) == 0 {
			return errors.New("a property comes before any element")
		}
		return h.elements[len(h.elements)-1].readProperty(c)
	case "comment", "obj_info":
		if string(c.Keyword()) == "texturefile" {
			h.textures = append(h.textures, strings.Trim(source.DecodeName(c.Rest()), `"`))
		}
	}
	return nil
}

func (h *header) readFormat(c *scan.Cursor) error {
	switch name := c.Keyword(); string(name) {
	case "ascii":
		h.encoding = ascii
	case "binary_little_endian":
		h.encoding = littleEndian
	case "binary_big_endian":
		h.encoding = bigEndian
	default:
		return fmt.Errorf("the format %q is not ascii, binary_little_endian or binary_big_endian", scan.Excerpt(name))
	}
	return nil
}

func (e *element) readProperty(c *scan.Cursor) (err error) {
	const most = 1024 // splats, which have the most in practice, have 62
	if len(e.properties) == most {
		return fmt.Errorf("an element has more than %d properties", most)
	}
	var p property
	word := c.Keyword()
	if string(word) == "list" {
		if p.length, err = scalarNamed(c.Keyword()); err != nil {
			return err
		}
		word = c.Keyword()
	}
	if p.value, err = scalarNamed(word); err != nil {
		return err
	}
	p.name = string(c.Keyword())
	e.properties = append(e.properties, p)
	return nil
}
