package scene

import (
	"fmt"
	"slices"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// These bound what a small file can make the reader spend.
const (
	maxBytes = 32 << 20
	// maxWeight is in bytes of text once every alias is written out.
	maxWeight = 2 * maxBytes
	// maxDepth counts lists and maps, of which each level of objects takes two.
	maxDepth = 200
	// maxValueWeight is for the value of one key, other than a list of objects or keyframes.
	maxValueWeight = 16 << 10
	// nodeWeight is what a value weighs beside its text.
	nodeWeight = 16
)

type nodeKind uint8

const (
	nullNode nodeKind = iota
	textNode
	listNode
	mapNode
)

// node is a YAML or JSON value with its line. An alias shares the node of its anchor.
type node struct {
	kind    nodeKind
	line    int
	text    string
	items   []*node
	entries []entry
	// weight and depth measure what is below the node, with its aliases written out.
	weight, depth int
}

// entry is one key of a map.
type entry struct {
	// key is in the spelling of literal.Key.
	key   string
	line  int
	value *node
}

// fault is a mistake at a line. Parse adds the file's name.
func fault(line int, format string, args ...any) error {
	return &source.Error{Line: line, Cause: fmt.Errorf(format, args...)}
}

func tooDeep(line int) error {
	return fault(line, "lists and keys are nested more than %d deep", maxDepth)
}

// adopt counts a child towards n's limits.
func (n *node) adopt(child *node, key string) error {
	n.weight += nodeWeight + len(key) + len(child.text) + child.weight
	n.depth = max(n.depth, child.depth+1)
	if n.weight > maxWeight {
		return fault(n.line, "with its aliases written out, the scene is larger than %d MiB", maxWeight>>20)
	}
	if n.depth > maxDepth {
		return tooDeep(n.line)
	}
	return nil
}

func (n *node) addItem(item *node) error {
	n.items = append(n.items, item)
	return n.adopt(item, "")
}

// maxKeys is above the number of keys that any map of a scene knows.
const maxKeys = 100

func (n *node) addEntry(key string, line int, value *node) error {
	key = literal.Key(key)
	if first := n.find(key); first != nil {
		return fault(line, "%q was already given on line %d", key, first.line)
	}
	if len(n.entries) == maxKeys {
		return fault(line, "there are more than %d keys here", maxKeys)
	}
	n.entries = append(n.entries, entry{key, line, value})
	return n.adopt(value, key)
}

func (n *node) find(key string) *entry {
	if i := slices.IndexFunc(n.entries, func(e entry) bool { return e.key == key }); i >= 0 {
		return &n.entries[i]
	}
	return nil
}

// decoded returns n as a string, a []any, a map[string]any or nil.
func (n *node) decoded() any {
	switch n.kind {
	case textNode:
		return n.text
	case listNode:
		items := make([]any, len(n.items))
		for i, item := range n.items {
			items[i] = item.decoded()
		}
		return items
	case mapNode:
		entries := make(map[string]any, len(n.entries))
		for _, e := range n.entries {
			entries[e.key] = e.value.decoded()
		}
		return entries
	}
	return nil
}

// list returns the items of a key that takes a list.
func (e entry) list() ([]*node, error) {
	if e.value.kind != listNode && e.value.kind != nullNode {
		return nil, fault(e.line, "%s: takes a list, with a - before each item", e.key)
	}
	return e.value.items, nil
}

func (e entry) checkLength() error {
	if e.value.weight+len(e.value.text) > maxValueWeight {
		return fault(e.line, "%s: the value is longer than %d KiB", e.key, maxValueWeight>>10)
	}
	return nil
}

func (e entry) unknown(known []string) error {
	return fault(e.line, "unknown key %q%s", e.key, literal.DidYouMean(e.key, known))
}

// read parses the value of a key as it would be typed in a flag.
func read[T any](e entry, parse func(string) (T, error)) (parsed T, err error) {
	if e.value.kind == mapNode {
		return parsed, fault(e.line, "%s: takes a value, not a set of keys", e.key)
	}
	if err := e.checkLength(); err != nil {
		return parsed, err
	}
	text, err := literal.AsTyped(e.value.decoded())
	if err == nil {
		parsed, err = parse(text)
	}
	if err != nil {
		return parsed, fault(e.line, "%s: %w", e.key, err)
	}
	return parsed, nil
}

func asText(text string) (string, error) { return text, nil }
