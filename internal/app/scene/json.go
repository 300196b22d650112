package scene

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// maxJSONValues counts keys too. An object with a file and a transform takes five.
const maxJSONValues = 600_000

// jsonReader builds nodes from JSON. YAML would cover it, but programs write the large scenes,
// and this is many times faster.
type jsonReader struct {
	*json.Decoder
	text []byte
	// line is the line at offset.
	offset int64
	line   int
	values int
}

func parseJSON(text []byte) (*node, error) {
	r := &jsonReader{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	r.UseNumber()
	root, err := r.value(0)
	if err != nil {
		return nil, err
	}
	if _, err := r.Token(); !errors.Is(err, io.EOF) {
		return nil, fault(r.currentLine(), "more text follows the scene's closing brace")
	}
	return root, nil
}

func (r *jsonReader) currentLine() int {
	now := r.InputOffset()
	r.line += bytes.Count(r.text[r.offset:now], []byte("\n"))
	r.offset = now
	return r.line
}

func (r *jsonReader) token() (json.Token, error) {
	token, err := r.Token()
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, fault(r.currentLine(), "the JSON is cut off")
	case err != nil:
		return nil, fault(r.currentLine(), "%w", err)
	}
	return token, nil
}

func (r *jsonReader) value(depth int) (*node, error) {
	token, err := r.token()
	if err != nil {
		return nil, err
	}
	n := &node{line: r.currentLine()}
	if r.values++; r.values > maxJSONValues {
		return nil, fault(n.line, "a scene in JSON may have at most %d keys and values", maxJSONValues)
	}
	switch token {
	case nil:
		return n, nil
	case json.Delim('['):
		n.kind = listNode
	case json.Delim('{'):
		n.kind = mapNode
	default:
		n.kind, n.text = textNode, fmt.Sprint(token)
		return n, nil
	}
	if depth > maxDepth {
		return nil, tooDeep(n.line)
	}
	for r.More() {
		if err := r.member(n, depth+1); err != nil {
			return nil, err
		}
	}
	_, err = r.token()
	return n, err
}

// member reads the next item of a list, or the next key and value of a map.
func (r *jsonReader) member(parent *node, depth int) error {
	first, err := r.value(depth)
	if err != nil {
		return err
	}
	if parent.kind == listNode {
		return parent.addItem(first)
	}
	value, err := r.value(depth)
	if err != nil {
		return err
	}
	return parent.addEntry(first.text, first.line, value)
}
