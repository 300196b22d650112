package usd

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/pierrec/lz4/v4"
)

// crateWriter writes small crate files. Values go into the file as they are made, and the tables follow.
type crateWriter struct {
	version byte
	// compresses is off for fuzzing, where a changed byte should change one entry of a table.
	compresses bool
	data       []byte
	tokens     []string
	root       *pathNode
	paths      int32

	fieldNames, fieldSets, specPaths, specSets, specKinds []int32
	fieldValues                                           []uint64
}

type pathNode struct {
	index, token int32
	children     []*pathNode
}

// The bits of a value's representation.
const (
	arrayBit      = 1 << 63
	inlinedBit    = 1 << 62
	compressedBit = 1 << 61
)

// The kinds of spec.
const (
	attributeKind    = 1
	primKind         = 6
	rootKind         = 7
	relationshipKind = 8
	variantKind      = 10
)

func newCrate(version byte) *crateWriter {
	// Path 0 is left for the empty path, and token 0 is the empty string.
	return &crateWriter{version: version, data: make([]byte, 88), tokens: []string{""}, root: &pathNode{index: 1}, paths: 2}
}

func encoded(values ...any) (data []byte) {
	for _, value := range values {
		var err error
		if data, err = binary.Append(data, binary.LittleEndian, value); err != nil {
			panic(err)
		}
	}
	return data
}

func (w *crateWriter) token(text string) int32 {
	if !slices.Contains(w.tokens, text) {
		w.tokens = append(w.tokens, text)
	}
	return int32(slices.Index(w.tokens, text))
}

// stringIndex differs from the token's index, so that a reader which confuses the two fails.
func (w *crateWriter) stringIndex(text string) int32 { return w.token(text) + 1 }

// path takes elements divided by slashes, where a property's starts with a dot.
func (w *crateWriter) path(path string) int32 {
	at := w.root
	for _, element := range strings.FieldsFunc(path, func(c rune) bool { return c == '/' }) {
		name, isProperty := strings.CutPrefix(element, ".")
		token := w.token(name)
		if isProperty {
			token = -token
		}
		if !slices.ContainsFunc(at.children, func(n *pathNode) bool { return n.token == token }) {
			at.children, w.paths = append(at.children, &pathNode{index: w.paths, token: token}), w.paths+1
		}
		at = at.children[slices.IndexFunc(at.children, func(n *pathNode) bool { return n.token == token })]
	}
	return at.index
}

func inlined(kind uint64, bits uint32) uint64 { return inlinedBit | kind<<48 | uint64(bits) }

func (w *crateWriter) tokenValue(text string) uint64 { return inlined(11, uint32(w.token(text))) }

func (w *crateWriter) stored(kind uint64, values ...any) uint64 {
	offset := uint64(len(w.data))
	w.data = append(w.data, encoded(values...)...)
	return kind<<48 | offset
}

func (w *crateWriter) array(kind uint64, count int, values ...any) uint64 {
	head := []any{uint64(count)}
	if w.version < 5 {
		head = []any{uint32(1), uint32(count)}
	} else if w.version < 7 {
		head = []any{uint32(count)}
	}
	return arrayBit | w.stored(kind, append(head, values...)...)
}

func (w *crateWriter) intArray(values []int32) uint64 {
	if len(values) < 16 || w.version < 5 {
		return w.array(3, len(values), values)
	}
	return compressedBit | w.array(3, len(values), w.packed(values))
}

// compressed returns the size of an LZ4 block and the block.
func (w *crateWriter) compressed(data []byte) []byte {
	block := []byte{byte(min(len(data), 15)) << 4}
	for rest := len(data) - 15; rest >= 0; rest -= 255 {
		block = append(block, byte(min(rest, 255)))
	}
	if block = append(block, data...); w.compresses {
		block = make([]byte, lz4.CompressBlockBound(len(data)))
		size, _ := lz4.CompressBlock(data, block, nil)
		block = block[:size]
	}
	return encoded(uint64(len(block)+1), byte(0), block)
}

// packed codes integers with 1 as the commonest difference.
func (w *crateWriter) packed(values []int32) []byte {
	codes, rest, last := make([]byte, (len(values)+3)/4), []byte{}, int32(0)
	for i, value := range values {
		code, difference := 3, value-last
		switch difference {
		case 1:
			code = 0
		case int32(int8(difference)):
			code = 1
		case int32(int16(difference)):
			code = 2
		}
		rest = binary.LittleEndian.AppendUint32(rest, uint32(difference))[:len(rest)+[]int{0, 1, 2, 4}[code]]
		codes[i/4] |= byte(code << (i % 4 * 2))
		last = value
	}
	return w.compressed(encoded(int32(1), codes, rest))
}

// spec takes the names and the values of its fields in turn.
func (w *crateWriter) spec(kind int32, path string, fields ...any) {
	w.specKinds, w.specPaths = append(w.specKinds, kind), append(w.specPaths, w.path(path))
	w.specSets = append(w.specSets, int32(len(w.fieldSets)))
	for pair := range slices.Chunk(fields, 2) {
		w.fieldSets = append(w.fieldSets, int32(len(w.fieldNames)))
		w.fieldNames, w.fieldValues = append(w.fieldNames, w.token(pair[0].(string))), append(w.fieldValues, pair[1].(uint64))
	}
	w.fieldSets = append(w.fieldSets, -1)
}

func (w *crateWriter) def(path, typeName string, fields ...any) {
	w.spec(primKind, path, append(fields, "specifier", inlined(42, 0), "typeName", w.tokenValue(typeName))...)
}

func (w *crateWriter) attribute(prim, name string, value uint64, fields ...any) {
	w.spec(attributeKind, prim+"/."+name, append(fields, "default", value)...)
}

func (w *crateWriter) pathTable() []byte {
	var indices, tokens, jumps []int32
	var add func(n *pathNode, hasSibling bool)
	add = func(n *pathNode, hasSibling bool) {
		at := len(jumps)
		indices, tokens, jumps = append(indices, n.index), append(tokens, n.token), append(jumps, -2)
		for i, child := range n.children {
			add(child, i+1 < len(n.children))
		}
		switch hasChild := len(n.children) > 0; {
		case hasChild && hasSibling:
			jumps[at] = int32(len(jumps) - at)
		case hasChild:
			jumps[at] = -1
		case hasSibling:
			jumps[at] = 0
		}
	}
	add(w.root, false)
	return encoded(uint64(w.paths), uint64(len(indices)), w.packed(indices), w.packed(tokens), w.packed(jumps))
}

func (w *crateWriter) finish() string {
	text, stringTable := []byte(strings.Join(w.tokens, "\x00")+"\x00"), []int32{0}
	for i := range w.tokens {
		stringTable = append(stringTable, int32(i))
	}
	contents := encoded(uint64(6))
	for i, section := range [][]byte{
		encoded(uint64(len(w.tokens)), uint64(len(text)), w.compressed(text)),
		encoded(uint64(len(stringTable)), stringTable),
		encoded(uint64(len(w.fieldNames)), w.packed(w.fieldNames), w.compressed(encoded(w.fieldValues))),
		encoded(uint64(len(w.fieldSets)), w.packed(w.fieldSets)),
		w.pathTable(),
		encoded(uint64(len(w.specPaths)), w.packed(w.specPaths), w.packed(w.specSets), w.packed(w.specKinds)),
	} {
		var name [16]byte
		copy(name[:], []string{"TOKENS", "STRINGS", "FIELDS", "FIELDSETS", "PATHS", "SPECS"}[i])
		contents = append(contents, encoded(name, uint64(len(w.data)), uint64(len(section)))...)
		w.data = append(w.data, section...)
	}
	copy(w.data, encoded([]byte("PXR-USDC"), [8]byte{0, w.version}, uint64(len(w.data))))
	return string(append(w.data, contents...))
}
