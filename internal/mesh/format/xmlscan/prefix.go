package xmlscan

import "bytes"

// Few tags have a prefix, so the scanner keeps none. These find one again in the tag's text.

// HasColon reports whether the tag can have a prefix, or declare a namespace, anywhere in it.
func (t *Tag) HasColon() bool { return bytes.IndexByte(t.text, ':') >= 0 }

// Prefix returns the namespace prefix of the tag's Name, or of the Name of one of its attributes. It is empty for none.
func (t *Tag) Prefix(name []byte) []byte {
	// The name is a slice of the text, so their capacities tell where it starts.
	before, prefixed := bytes.CutSuffix(t.text[:cap(t.text)-cap(name)], []byte(":"))
	if !prefixed {
		return nil
	}
	return before[bytes.LastIndexAny(before, "</\"' \t\r\n")+1:]
}
