package scene

import (
	"bytes"
	"errors"
	"io"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML's limits are lower than JSON's, because its parser builds the whole tree before any of it can be checked.
const (
	maxYAMLBytes = 4 << 20
	maxYAMLMarks = 200_000
	// maxDirectives is low because the parser compares each directive with all the others.
	maxDirectives = 100
)

// countMarks counts the punctuation without which no value can start, also where it is quoted.
// No mark brings more than two values.
func countMarks(text []byte) (marks int) {
	for i, b := range text {
		switch b {
		case ',', ':', '?', '[', '{':
			marks++
		case '-':
			if next := text[min(i+1, len(text)-1)]; next != '.' && (next < '0' || next > '9') {
				marks++
			}
		}
	}
	return marks
}

func parseYAML(text []byte) (*node, error) {
	if len(text) > maxYAMLBytes || countMarks(text) > maxYAMLMarks {
		return nil, fault(0, "a scene in YAML may have at most %d MiB and %d keys, items and commas; write a larger one as JSON",
			maxYAMLBytes>>20, maxYAMLMarks)
	}
	if bytes.Count(text, []byte("%TAG")) > maxDirectives {
		return nil, fault(0, "there are more than %d %%TAG directives", maxDirectives)
	}
	// Text copied from a web page has no-break spaces, which YAML would take for letters.
	text = bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" "))
	// The parser knows the directive for version 1.1 alone. Scenes use nothing that differs.
	text = bytes.Replace(text, []byte("%YAML 1.2"), []byte("%YAML 1.1"), 1)
	decoder, root := yaml.NewDecoder(bytes.NewReader(text)), &node{}
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return root, nil
		}
		if err != nil {
			return nil, syntaxFault(err, text)
		}
		body, err := anchors{}.convert(document.Content[0], 0)
		switch {
		case err != nil:
			return nil, err
		case root.kind == nullNode:
			root = body
		case body.kind != nullNode:
			return nil, fault(body.line, "a second YAML document starts here, and a scene is one")
		}
	}
}

// syntaxFault places the parser's error. The line that it gives, if any, is where the enclosing
// block starts, so the culprit is sought as the first line up to which the text fails in the same way.
func syntaxFault(err error, text []byte) error {
	const largestSearched = 64 << 10
	line, message := splitError(err)
	if line = max(line, 1); len(text) <= largestSearched {
		lines := bytes.SplitAfter(text, []byte("\n"))
		line = min(line, len(lines))
		line += sort.Search(len(lines)-line, func(more int) bool {
			err := yaml.Unmarshal(bytes.Join(lines[:line+more], nil), new(yaml.Node))
			return err != nil && strings.HasSuffix(err.Error(), message)
		})
		if bytes.HasPrefix(bytes.TrimLeft(lines[line-1], " "), []byte("\t")) {
			return fault(line, "YAML is indented with spaces, not tabs")
		}
	}
	return fault(line, "this is not well-formed YAML: %s", message)
}

// splitError takes apart "yaml: line 3: message".
func splitError(err error) (line int, message string) {
	message = strings.TrimPrefix(err.Error(), "yaml: ")
	if place, rest, ok := strings.Cut(message, ": "); ok && strings.HasPrefix(place, "line ") {
		line, _ = strconv.Atoi(place[len("line "):])
		return line, rest
	}
	return 0, message
}

// anchors holds the values that aliases share. One that is still being read is nil.
type anchors map[*yaml.Node]*node

func (a anchors) convert(from *yaml.Node, depth int) (n *node, err error) {
	if depth > maxDepth {
		return nil, tooDeep(from.Line)
	}
	if from.Style&yaml.FlowStyle != 0 {
		rejoin(from)
	}
	n = &node{line: from.Line}
	switch {
	case from.Kind == yaml.AliasNode:
		if n = a[from.Alias]; n == nil {
			return nil, fault(from.Line, "the alias *%s lies inside its own anchor, which makes a cycle", from.Value)
		}
	case from.Kind == yaml.SequenceNode:
		n.kind, err = listNode, a.addItems(n, from.Content, depth+1)
	case from.Kind == yaml.MappingNode:
		n.kind, err = mapNode, a.addEntries(n, from.Content, depth+1)
	case from.Tag != "!!null":
		// Numbers stay as they were written, so that the colour 001100 keeps its zeros.
		n.kind, n.text = textNode, from.Value
	}
	if from.Anchor != "" {
		a[from] = n
	}
	return n, err
}

func (a anchors) addItems(list *node, items []*yaml.Node, depth int) error {
	for _, from := range items {
		item, err := a.convert(from, depth)
		if err == nil {
			err = list.addItem(item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addEntries takes keys and values in turn.
func (a anchors) addEntries(n *node, content []*yaml.Node, depth int) error {
	var merged []*node
	for ; len(content) >= 2; content = content[2:] {
		key, err := a.convert(content[0], depth)
		if err != nil {
			return err
		}
		value, err := a.convert(content[1], depth)
		switch {
		case err != nil:
		case content[0].Tag != "!!merge":
			err = n.addEntry(key.text, key.line, value)
		case value.kind == listNode:
			merged = append(merged, value.items...)
		default:
			merged = append(merged, value)
		}
		if err != nil {
			return err
		}
		if len(merged) > maxMerged {
			return fault(key.line, "<< takes at most %d sets of keys", maxMerged)
		}
	}
	return n.merge(merged)
}

const maxMerged = 8

// merge carries out <<, which adds the keys that n does not have itself.
func (n *node) merge(others []*node) error {
	for _, other := range others {
		if other.kind != mapNode {
			return fault(n.line, "<< takes a set of keys, or an alias of one")
		}
		for _, e := range other.entries {
			if n.find(e.key) != nil {
				continue
			}
			if err := n.addEntry(e.key, e.line, e.value); err != nil {
				return err
			}
		}
	}
	return nil
}
