// Package crate reads USD's binary format into a layer.
//
// A crate file is a set of tables that refer to one another by index. A spec is a path and a set of fields; a field
// is a name and a 64-bit value representation, which holds a small value itself or else the offset of a large one.
package crate

import (
	"bytes"
	"strings"
	"sync/atomic"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
)

const magic = "PXR-USDC"

// The minor versions at which the layout changed. Later ones only add kinds of value.
const (
	compressedTables = 4
	noArrayRank      = 5
	wideArrayCounts  = 7
	payloadOffsets   = 8
)

// Is reports whether a file starts as a crate does.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

type crate struct {
	loader  *source.Loader
	file    *source.File
	data    []byte
	version byte
	// spent counts the bytes made from the file. Values may overlap, so its size alone does not bound them.
	spent atomic.Int64

	tokens []string
	// strings index tokens, and fieldSets holds runs of indices into fields, each ended by -1.
	strings, fieldSets []int32
	fields             []field
	paths              []path

	// values and metadata hold what was made of each representation, since many specs share one.
	values   map[representation]*layer.Value
	metadata map[representation]any
}

type field struct {
	name  string
	value representation
}

// Parse returns the root of the layer in data, which is the content of f.
func Parse(l *source.Loader, f *source.File, data []byte) (*layer.Prim, error) {
	c := &crate{
		loader: l, file: f, data: data,
		values: map[representation]*layer.Value{}, metadata: map[representation]any{},
	}
	r := &cursor{crate: c}
	r.bytes(uint64(len(magic)))
	version := r.uint64()
	if c.version = byte(version >> 8); r.err == nil && (byte(version) != 0 || c.version < compressedTables) {
		return nil, f.Fault(source.Unsupported("it is a USD crate of version %d.%d, and those read are 0.4 "+
			"and the later ones before 1.0; convert it with usdcat", byte(version), c.version))
	}
	sections := r.contents()
	root := new(layer.Prim)
	for _, section := range []struct {
		name string
		read func()
	}{
		{"TOKENS", r.readTokens}, {"STRINGS", r.readStrings}, {"FIELDS", r.readFields}, {"FIELDSETS", r.readFieldSets},
		{"PATHS", r.readPaths}, {"SPECS", func() { r.readSpecs(root) }},
	} {
		start, found := sections[section.name]
		if !found {
			r.broken("it has no %s section", section.name)
		}
		if r.err != nil {
			break
		}
		r.at = start
		section.read()
	}
	return root, r.err
}

// contents reads the table of contents, and returns where each section starts.
func (r *cursor) contents() map[string]uint64 {
	const nameSize, entrySize = 16, 32
	r.at = r.uint64()
	sections := map[string]uint64{}
	for range r.count(entrySize) {
		name, _, _ := strings.Cut(string(r.bytes(nameSize)), "\x00")
		sections[name] = r.uint64()
		r.uint64() // its size
	}
	return sections
}

func (r *cursor) readTokens() {
	count, size := r.uint64(), r.uint64()
	text := r.decompress(r.bytes(r.uint64()), size)
	if count > uint64(bytes.Count(text, []byte{0})) {
		r.broken("it has fewer tokens than it counts")
	}
	const bytesPerString = 16
	if r.spend(count, bytesPerString) {
		r.tokens = strings.SplitN(string(text), "\x00", int(count)+1)[:count]
	}
}

func (r *cursor) readStrings() {
	r.strings = make([]int32, r.count(4))
	for i := range r.strings {
		r.strings[i] = int32(r.uint32())
	}
}

func (r *cursor) readFields() {
	const bytesPerField = 24
	names := r.packedInts(r.uint64())
	values := r.decompress(r.bytes(r.uint64()), 8*uint64(len(names)))
	if len(values) != 8*len(names) {
		r.broken("its fields lack values")
	}
	if !r.spend(uint64(len(names)), bytesPerField) {
		return
	}
	r.fields = make([]field, len(names))
	for i, name := range names {
		r.fields[i] = field{r.token(uint32(name)), representation(little.Uint64(values[8*i:]))}
	}
}

func (r *cursor) readFieldSets() { r.fieldSets = r.packedInts(r.uint64()) }
