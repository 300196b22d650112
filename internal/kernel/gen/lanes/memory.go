package lanes

import (
	"slices"

	"softrender/internal/kernel"
)

func fetch(op opcode, from place, isFloat bool, args ...*node) *node {
	return newNode(node{op: op, places: []place{from}, isFloat: isFloat, args: args})
}

func (k *Kernel) effect(n *node, places ...place) {
	n.places = places
	k.effects = append(k.effects, n)
}

// Index is the lane's number.
func (k *Kernel) Index() Int { return intOp(opIndex) }

// Uniform is one float for all lanes.
func (k *Kernel) Uniform(field *float32) Float {
	return Float{k.uniform(locate(k, field), true)}
}

// UniformInt is one integer for all lanes.
func (k *Kernel) UniformInt(field *int32) Int { return Int{k.uniform(locate(k, field), false)} }

func (k *Kernel) uniform(from place, isFloat bool) *node {
	if k.uniforms[from] == nil {
		k.uniforms[from] = fetch(opUniform, from, isFloat)
	}
	return k.uniforms[from]
}

// Load reads the lane's element of a column.
func (k *Kernel) Load(column *kernel.Floats) Float {
	return Float{fetch(opLoad, locate(k, column), true)}
}

// LoadInt reads the element that lies ahead places after the lane's own.
func (k *Kernel) LoadInt(column *kernel.Ints, ahead int) Int {
	n := fetch(opLoad, locate(k, column), false)
	n.number = ahead
	return Int{n}
}

// Store writes the lane's element of a column.
func (k *Kernel) Store(column *kernel.Floats, value Float) {
	k.effect(newNode(node{op: opStore, args: []*node{value.node}}), locate(k, column))
}

// StoreInt writes the lane's element of a column.
func (k *Kernel) StoreInt(column *kernel.Ints, value Int) {
	k.effect(newNode(node{op: opStore, args: []*node{value.node}}), locate(k, column))
}

// Run reads columns that hold one element for each run of lanes.
type Run struct {
	k     *Kernel
	index *node
}

// Runs takes the column of each lane's run number. That may rise by at most one from lane to
// lane, so one load and one permutation do the work of a gather. A kernel may call it once.
func (k *Kernel) Runs(numbers *kernel.Ints) Run {
	return Run{k, fetch(opRunIndex, locate(k, numbers), false)}
}

// Load reads the element of the lane's run.
func (r Run) Load(column *kernel.Floats) Float {
	return Float{fetch(opLoadRun, locate(r.k, column), true, r.index)}
}

// LookUp reads a table at the low four bits of index.
func (k *Kernel) LookUp(table *[16]int32, index Int) Int {
	return Int{fetch(opLookUp, locate(k, table), false, index.node)}
}

// Word is one 32-bit field of a record.
type Word struct{ *node }

// Float returns the word, which must be a float field.
func (w Word) Float() Float { return Float(w) }

// Int returns the word, which must be an integer field.
func (w Word) Int() Int { return Int(w) }

// Gather reads up to four words, starting at records[index] and going on into the records after it.
// The index is clamped, so no value can lead outside the slice, which must be long enough for one read.
func Gather[T any](k *Kernel, records *[]T, index Int, words int) []Word {
	from := locate(k, records)
	recordWords := int(from.typ.Elem().Size()) / 4
	last := Int{fetch(opLength, from, false)}.Plus(int32(-(words + recordWords - 1) / recordWords))
	index = intOp(opMinUnsigned, index.node, last.node)

	var nodes [4]*node
	if k.target == Portable {
		for word := range words {
			nodes[word] = fetch(opGather, from, false, index.node)
			nodes[word].number = word
		}
	} else {
		switch recordWords {
		case 3:
			index = index.Add(index).Add(index)
		case 4:
			index = index.Add(index) // x86 scales an index by 8 at most
		}
		for quarter := range nodes {
			nodes[quarter] = fetch(opGather, from, false, index.node)
			nodes[quarter].number = quarter | words<<2
		}
		nodes = transpose(nodes)
	}
	result := make([]Word, words)
	for word := range result {
		result[word] = Word{nodes[word]}
	}
	return result
}

// Prefetch starts loading the 8-byte records of every second lane, for a later kernel. Any index is safe.
func Prefetch(k *Kernel, records *[][2]uint32, index Int) {
	if k.target != Portable {
		k.effect(newNode(node{op: opPrefetch, args: []*node{index.node}}), locate(k, records))
	}
}

// transpose turns four registers of records into four of fields, or back, within each 128 bits.
func transpose(r [4]*node) [4]*node {
	zip := func(op opcode, a, b *node) *node { return intOp(op, a, b).node }
	low01, low23 := zip(opZipLow, r[0], r[1]), zip(opZipLow, r[2], r[3])
	high01, high23 := zip(opZipHigh, r[0], r[1]), zip(opZipHigh, r[2], r[3])
	return [4]*node{
		zip(opZipLowPairs, low01, low23), zip(opZipHighPairs, low01, low23),
		zip(opZipLowPairs, high01, high23), zip(opZipHighPairs, high01, high23),
	}
}

// StoreRecords writes the lane's record of four words, in a slice or an array with room to spare.
func StoreRecords[T any](k *Kernel, records *T, words [4]Word) {
	nodes := [4]*node{words[0].node, words[1].node, words[2].node, words[3].node}
	if k.target != Portable {
		nodes = transpose(nodes)
	}
	k.effect(newNode(node{op: opStoreRecords, args: nodes[:]}), locate(k, records))
}

// LowWords reads the low halves of the lane's count cells, a power of two of them.
func LowWords[T any](k *Kernel, cells *T, count int) []Int {
	read := func(position int) Int {
		n := fetch(opLowWord, locate(k, cells), false)
		n.number = count<<8 | position
		return Int{n}
	}
	words := make([]Int, count)
	for i := range words {
		if k.target == Portable {
			words[i] = read(i)
		} else {
			words[i] = intOp(opEvens, read(2*i).node, read(2*i+1).node)
		}
	}
	// Each round of unzipping moves one bit of a word's position from its lane to its register.
	for round := 1; round < count && k.target != Portable; round *= 2 {
		next := make([]Int, count)
		for i := range count / 2 {
			next[i] = intOp(opEvens, words[2*i].node, words[2*i+1].node)
			next[count/2+i] = intOp(opOdds, words[2*i].node, words[2*i+1].node)
		}
		words = next
	}
	return words
}

// Item is a value for Keep and the array that it goes to.
type Item struct {
	value *node
	list  place
}

// Into pairs a value with its list.
func Into[T any](k *Kernel, list *T, value Int) Item { return Item{value.node, locate(k, list)} }

// Keep appends the items to their lists in the lanes where c holds, and counts those lanes.
// The count starts each call at zero. Several Keeps on one count interleave differently for each target.
func (k *Kernel) Keep(c Condition, count *int32, items ...Item) {
	places := []place{locate(k, count)}
	if !slices.Contains(k.counters, places[0]) {
		k.counters = append(k.counters, places[0])
	}
	var values []*node
	for _, item := range items {
		values, places = append(values, item.value), append(places, item.list)
	}
	k.effect(c.node(opKeep, values...), places...)
}

// Rank is the position of the latest item that a following Keep will have kept, up to this lane.
func (k *Kernel) Rank(c Condition, count *int32) Int {
	n := c.node(opRank)
	n.places = []place{locate(k, count)}
	return Int{n}
}

// IfAny skips body for lanes where c fails, or runs it all the same when a neighbour needs it.
// So body must change nothing in such lanes, and its values may not be used after it.
func (k *Kernel) IfAny(c Condition, body func()) {
	k.effect(c.node(opIf))
	body()
	k.effect(newNode(node{op: opEndIf}))
}
