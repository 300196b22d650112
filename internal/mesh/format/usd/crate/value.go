package crate

import (
	"strconv"

	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/sys/parallel"
)

// representation is a value's flags, its type, and 48 bits that hold either the value or its offset.
type representation uint64

const (
	isArray      representation = 1 << 63
	isInlined    representation = 1 << 62
	isCompressed representation = 1 << 61
	isArrayEdit  representation = 1 << 60
)

func (v representation) kind() byte      { return byte(v >> 48) }
func (v representation) payload() uint64 { return uint64(v) & (1<<48 - 1) }

// The types that are not made of numbers. Those that are have their table in numbers.go.
const (
	stringType           = 10
	tokenType            = 11
	assetType            = 12
	tokenListType        = 32
	stringListType       = 33
	pathListType         = 34
	referenceListType    = 35
	int64ListType        = 37
	tokenVectorType      = 41
	variantSelectionType = 45
	timeSamplesType      = 46
	payloadType          = 47
	stringVectorType     = 50
	blockType            = 51
	payloadListType      = 55
	animationBlockType   = 60
)

// deferred returns an attribute's value, to be decoded when it is used.
func (r *cursor) deferred(v representation) *layer.Value {
	switch {
	case v&isArrayEdit != 0:
		r.loader.Warn(r.file, 0, "an edit of an array is not applied")
		return nil
	case v.kind() == animationBlockType:
		return nil
	case v.kind() == blockType:
		return &layer.Value{Blocked: true}
	case r.values[v] == nil:
		r.values[v] = layer.Deferred(func(parallel.Team) (any, error) {
			own := cursor{crate: r.crate}
			value := own.decode(v)
			return value, own.err
		})
	}
	return r.values[v]
}

func (r *cursor) metadatum(v representation) any {
	value, known := r.metadata[v]
	if !known {
		value = r.decode(v)
		r.metadata[v] = value
	}
	return value
}

// decode returns nil for a type that nothing here uses, such as a dictionary.
func (r *cursor) decode(v representation) any {
	r.at = v.payload()
	if t, numeric := numberTypeOf(v.kind()); numeric {
		return r.numbers(v, t)
	}
	switch v.kind() {
	case stringType, tokenType, assetType:
		return r.text(v)
	case tokenVectorType:
		return r.texts(r.count(4), r.token)
	case stringVectorType:
		return r.texts(r.count(4), r.string)
	case variantSelectionType:
		choices := map[string]string{}
		for range r.count(8) {
			set := r.string(r.uint32())
			choices[set] = r.string(r.uint32())
		}
		return choices
	}
	return r.list(v.kind())
}

func (r *cursor) text(v representation) any {
	lookUp := r.string
	// An asset's path is a token where it is inlined, and a string elsewhere.
	if v.kind() == tokenType || v.kind() == assetType && v&isInlined != 0 {
		lookUp = r.token
	}
	switch {
	case v&isArray != 0:
		const bytesPerString = 16
		if count := r.arrayCount(); r.holds(count, 4) && r.spend(count, bytesPerString) {
			return r.texts(int(count), lookUp)
		}
		return nil
	case v&isInlined != 0:
		return lookUp(uint32(v))
	}
	return lookUp(r.uint32())
}

func (r *cursor) texts(count int, lookUp func(uint32) string) []string {
	texts := make([]string, count)
	for i := range texts {
		texts[i] = lookUp(r.uint32())
	}
	return texts
}

// arrayCount reads the head of an array. An empty one has none, and the offset 0.
func (r *cursor) arrayCount() uint64 {
	if r.at == 0 {
		return 0
	}
	if r.version < noArrayRank {
		r.uint32()
	}
	if r.version < wideArrayCounts {
		return uint64(r.uint32())
	}
	return r.uint64()
}

func (r *cursor) list(kind byte) any {
	named := func(lookUp func(uint32) string) func() layer.Item {
		return func() layer.Item { return layer.Item{Path: lookUp(r.uint32())} }
	}
	switch kind {
	case tokenListType:
		return r.listOp(named(r.token))
	case stringListType:
		return r.listOp(named(r.string))
	case pathListType:
		return r.listOp(named(r.pathText))
	case int64ListType:
		return r.listOp(func() layer.Item { return layer.Item{Path: strconv.FormatInt(int64(r.uint64()), 10)} })
	case referenceListType:
		return r.listOp(r.reference)
	case payloadListType:
		return r.listOp(r.payload)
	case payloadType:
		op := &layer.ListOp{Replaces: true}
		if item := r.payload(); item != (layer.Item{}) {
			op.Items[layer.Explicit] = []layer.Item{item}
		}
		return op
	}
	return nil
}

// listOp reads a byte of flags, and then each list that those announce.
func (r *cursor) listOp(item func() layer.Item) *layer.ListOp {
	flags := r.unsigned(1)
	op := &layer.ListOp{Replaces: flags&1 != 0}
	for edit, flag := range [...]uint64{
		layer.Explicit: 2, layer.Add: 4, layer.Prepend: 32, layer.Append: 64, layer.Delete: 8, layer.Reorder: 16,
	} {
		if flags&flag != 0 {
			for range r.count(4) {
				op.Items[edit] = append(op.Items[edit], item())
			}
		}
	}
	return op
}

// timeOffsetSize is that of an arc's offset and scale in time, which a still picture has no use for.
const timeOffsetSize = 16

func (r *cursor) payload() layer.Item {
	item := layer.Item{Asset: r.string(r.uint32()), Path: r.pathText(r.uint32())}
	if r.version >= payloadOffsets {
		r.bytes(timeOffsetSize)
	}
	return item
}

func (r *cursor) reference() layer.Item {
	item := layer.Item{Asset: r.string(r.uint32()), Path: r.pathText(r.uint32())}
	r.bytes(timeOffsetSize)
	// A dictionary of custom data follows. Each entry is a key, and a jump over its value to the representation.
	for range r.count(20) {
		r.uint32()
		r.jump()
		r.uint64()
	}
	return item
}
