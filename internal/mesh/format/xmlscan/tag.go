package xmlscan

import (
	"bytes"
	"errors"
	"html"
)

// Tag is a start tag, an end tag, or both at once for an empty element. Names come without their
// namespace prefix. Its bytes are valid only until the scanner reads on.
type Tag struct {
	Name         []byte
	Attributes   []Attribute
	Starts, Ends bool

	scanner *Scanner
	// text is the whole tag.
	text []byte
}

// Attribute has its value as it is written, with any entities still in it.
type Attribute struct{ Name, Value []byte }

// Line returns the number of the line on which the tag starts.
func (t *Tag) Line() int { return t.scanner.Line() }

// Find returns an attribute's value as it is written, or nil if the tag has no such attribute.
func (t *Tag) Find(name string) []byte {
	for i := range t.Attributes {
		if string(t.Attributes[i].Name) == name {
			return t.Attributes[i].Value
		}
	}
	return nil
}

// Value returns an attribute's value with its entities decoded, or "" if the tag has no such attribute.
func (t *Tag) Value(name string) string { return html.UnescapeString(string(t.Find(name))) }

// parse reads the markup that text starts with. It returns a size of 0 if text ends too soon.
// Markup other than a tag neither starts nor ends anything.
func (t *Tag) parse(text []byte) (int, error) {
	t.Starts, t.Ends, t.Attributes = false, false, t.Attributes[:0]
	if len(text) < 2 {
		return 0, nil
	}
	at := 1
	switch text[1] {
	case '?':
		return sizeThrough(text, "?>"), nil
	case '!':
		return sizeOfDeclaration(text), nil
	case '/':
		t.Ends, at = true, 2
	default:
		t.Starts = true
	}
	t.Name, at = localName(text, at)
	for {
		switch at = skipSpace(text, at); {
		case at >= len(text):
			return 0, nil
		case text[at] == '>':
			t.text = text[:at+1]
			return at + 1, nil
		case text[at] == '/':
			t.Ends = true
			at++
		default:
			var err error
			if at, err = t.parseAttribute(text, at); err != nil {
				return 0, err
			}
		}
	}
}

// parseAttribute returns where the attribute ends, or len(text) if that is too soon.
func (t *Tag) parseAttribute(text []byte, at int) (int, error) {
	name, at := localName(text, at)
	equals := skipSpace(text, at)
	quote := skipSpace(text, equals+1)
	if quote >= len(text) {
		return len(text), nil
	}
	if text[equals] != '=' || text[quote] != '"' && text[quote] != '\'' || len(t.Attributes) == maxAttributes {
		return 0, errors.New("a tag is not valid XML")
	}
	end := quote + 1
	for end < len(text) && text[end] != text[quote] {
		end++
	}
	t.Attributes = append(t.Attributes, Attribute{name, text[quote+1 : end]})
	return end + 1, nil
}

// localName reads a name and drops its prefix.
func localName(text []byte, at int) (name []byte, end int) {
	start := at
	for ; at < len(text); at++ {
		if c := text[at]; c > '>' {
			continue
		} else if c <= ' ' || c == '=' || c == '>' || c == '/' {
			break
		} else if c == ':' {
			start = at + 1
		}
	}
	return text[start:at], at
}

func skipSpace(text []byte, at int) int {
	for at < len(text) && text[at] <= ' ' {
		at++
	}
	return at
}

// sizeOfDeclaration measures a comment, a CDATA section or a declaration. Entities that a
// document declares are never expanded.
func sizeOfDeclaration(text []byte) int {
	switch {
	case bytes.HasPrefix(text, []byte("<!--")):
		return sizeThrough(text, "-->")
	case bytes.HasPrefix(text, []byte("<![CDATA[")):
		return sizeThrough(text, "]]>")
	}
	return sizeThrough(text, ">")
}

func sizeThrough(text []byte, end string) int {
	if at := bytes.Index(text, []byte(end)); at >= 0 {
		return at + len(end)
	}
	return 0
}
