package lanes

import (
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
)

func fetch(op graph.Op, from graph.Place, isFloat bool, args ...*graph.Node) *graph.Node {
	return graph.New(graph.Node{Op: op, Places: []graph.Place{from}, IsFloat: isFloat, Args: args})
}

func (k *Kernel) effect(n *graph.Node, places ...graph.Place) {
	n.Places = places
	k.graph.Effects = append(k.graph.Effects, n)
}

// Index is the lane's number.
func (k *Kernel) Index() Int { return intOp(graph.Index) }

// Uniform is one float for all lanes.
func (k *Kernel) Uniform(field *float32) Float {
	return Float{k.uniform(locate(k, field), true)}
}

// UniformInt is one integer for all lanes.
func (k *Kernel) UniformInt(field *int32) Int { return Int{k.uniform(locate(k, field), false)} }

func (k *Kernel) uniform(from graph.Place, isFloat bool) *graph.Node {
	if k.uniforms[from] == nil {
		k.uniforms[from] = fetch(graph.Uniform, from, isFloat)
	}
	return k.uniforms[from]
}

// Load reads the lane's element of a column.
func (k *Kernel) Load(column *kernel.Floats) Float {
	return Float{fetch(graph.Load, locate(k, column), true)}
}

// LoadInt reads the element that lies ahead places after the lane's own.
func (k *Kernel) LoadInt(column *kernel.Ints, ahead int) Int {
	n := fetch(graph.Load, locate(k, column), false)
	n.Number = ahead
	return Int{n}
}

// Store writes the lane's element of a column.
func (k *Kernel) Store(column *kernel.Floats, value Float) {
	k.effect(graph.New(graph.Node{Op: graph.Store, Args: []*graph.Node{value.node}}), locate(k, column))
}

// StoreInt writes the lane's element of a column.
func (k *Kernel) StoreInt(column *kernel.Ints, value Int) {
	k.effect(graph.New(graph.Node{Op: graph.Store, Args: []*graph.Node{value.node}}), locate(k, column))
}

// Run reads columns that hold one element for each run of lanes.
type Run struct {
	k     *Kernel
	index *graph.Node
}

// Runs takes the column of each lane's run number. That may rise by at most one from lane to
// lane, so one load and one permutation do the work of a gather. A kernel may call it once.
func (k *Kernel) Runs(numbers *kernel.Ints) Run {
	return Run{k, fetch(graph.RunIndex, locate(k, numbers), false)}
}

// Load reads the element of the lane's run.
func (r Run) Load(column *kernel.Floats) Float {
	return Float{fetch(graph.LoadRun, locate(r.k, column), true, r.index)}
}

// LookUp reads a table at the low four bits of index.
func (k *Kernel) LookUp(table *[16]int32, index Int) Int {
	return Int{fetch(graph.LookUp, locate(k, table), false, index.node)}
}

// Word is one 32-bit field of a record.
type Word struct{ node *graph.Node }

// Float returns the word, which must be a float field.
func (w Word) Float() Float { return Float(w) }

// Int returns the word, which must be an integer field.
func (w Word) Int() Int { return Int(w) }

// Gather reads up to four words, starting at records[index] and going on into the records after it.
// The index is clamped, so no value can lead outside the slice, which must be long enough for one read. If the index
// is Index itself, the slice must have a record for every lane; the words of a lane without one are arbitrary.
func Gather[T any](k *Kernel, records *[]T, index Int, words int) []Word {
	from := locate(k, records)
	recordWords := int(from.Type.Elem().Size()) / 4
	last := Int{fetch(graph.Length, from, false)}.Plus(int32(-(words + recordWords - 1) / recordWords))
	index = intOp(graph.MinUnsigned, index.node, last.node)
	return group(graph.Node{
		Op: graph.Gather, Places: []graph.Place{from}, Args: []*graph.Node{index.node}, Number: words,
	})
}

// group returns the words of a node that reads several.
func group(n graph.Node) []Word {
	whole, words := graph.New(n), make([]Word, n.Number)
	for i := range words {
		words[i] = Word{graph.New(graph.Node{Op: graph.Word, Args: []*graph.Node{whole}, Number: i})}
	}
	return words
}

// Prefetch starts loading the records of every second lane, for a later round or kernel. Any index is safe.
func Prefetch[T any](k *Kernel, records *[]T, index Int) {
	from := locate(k, records)
	// The back ends step by 8 bytes.
	switch from.Type.Elem().Size() {
	case 8:
	case 12:
		index = index.Add(index.Right(1))
	case 16:
		index = index.Add(index)
	default:
		panic(k.name + " prefetches records of a size that is not provided for")
	}
	k.effect(graph.New(graph.Node{Op: graph.Prefetch, Args: []*graph.Node{index.node}}), from)
}

// StoreRecords writes the lane's record of four words, in a slice or an array with room to spare.
func StoreRecords[T any](k *Kernel, records *T, words [4]Word) {
	nodes := [4]*graph.Node{words[0].node, words[1].node, words[2].node, words[3].node}
	k.effect(graph.New(graph.Node{Op: graph.StoreRecords, Args: nodes[:]}), locate(k, records))
}

// LowWords reads the low halves of the lane's count cells, a power of two of them.
func LowWords[T any](k *Kernel, cells *T, count int) []Int {
	var words []Int
	for _, word := range group(graph.Node{Op: graph.LowWords, Places: []graph.Place{locate(k, cells)}, Number: count}) {
		words = append(words, word.Int())
	}
	return words
}

// Item is a value for Keep and the array that it goes to.
type Item struct {
	value *graph.Node
	list  graph.Place
}

// Into pairs a value with its list.
func Into[T any](k *Kernel, list *T, value Int) Item { return Item{value.node, locate(k, list)} }

// Keep appends the items to their lists in the lanes where c holds, and counts those lanes.
// The count starts each call at zero. Several Keeps on one count interleave differently for each target.
func (k *Kernel) Keep(c Condition, count *int32, items ...Item) {
	places := []graph.Place{locate(k, count)}
	if !slices.Contains(k.graph.Counters, places[0]) {
		k.graph.Counters = append(k.graph.Counters, places[0])
	}
	var values []*graph.Node
	for _, item := range items {
		values, places = append(values, item.value), append(places, item.list)
	}
	k.effect(c.node(graph.Keep, values...), places...)
}

// Rank is the position of the latest item that a following Keep will have kept, up to this lane.
func (k *Kernel) Rank(c Condition, count *int32) Int {
	n := c.node(graph.Rank)
	n.Places = []graph.Place{locate(k, count)}
	return Int{n}
}

// IfAny skips body for lanes where c fails, or runs it all the same when a neighbour needs it.
// So body must change nothing in such lanes, and its values may not be used after it.
func (k *Kernel) IfAny(c Condition, body func()) {
	k.effect(c.node(graph.If))
	body()
	k.effect(graph.New(graph.Node{Op: graph.EndIf}))
}
