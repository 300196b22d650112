package x86

import "softrender/internal/kernel/gen/graph"

const (
	quarterRecords = graph.OwnOther + iota // the whole records of every fourth lane
	rawCells                               // a register of cells as they lie in memory
	evens                                  // every second word of two registers
	odds
	rawWords   // a register of the lanes' own records as they lie in memory, with zeros beyond the slice
	thirds     // every third word of two registers, from word Number on
	lastThirds // the same, completed from a third register
)

// bitwise is any function of three registers' bits, which AVX-512 has as one instruction. Number is its truth table.
const bitwise = graph.OwnArithmetic

// lowering holds the words of each group, which are read as whole registers and then shuffled into lanes.
type lowering struct {
	Target
	words map[*graph.Node][]*graph.Node
}

func (l lowering) replace(n graph.Node) *graph.Node {
	switch n.Op {
	case graph.Gather:
		if index := n.Args[0]; l.Target == AVX512 && index.Args[0].Op == graph.Index && isWholeRecord(n) {
			l.words[&n] = ownWords(n)
		} else {
			l.words[&n] = gatherWords(n)
		}
		return &n
	case graph.LowWords:
		l.words[&n] = lowWords(n)
		return &n
	case graph.Word:
		return l.words[n.Args[0]][n.Number]
	case graph.StoreRecords:
		n.Args = graph.Transpose(n.Args)
	}
	return graph.New(n)
}

func isWholeRecord(gather graph.Node) bool {
	return gather.Number >= 3 && int(gather.Places[0].Type.Elem().Size()) == 4*gather.Number
}

// ownWords is gatherWords for the records of the lanes' own numbers, which lie side by side.
func ownWords(n graph.Node) []*graph.Node {
	raw := make([]*graph.Node, n.Number)
	for i := range raw {
		raw[i] = graph.New(graph.Node{Op: rawWords, Places: n.Places, Number: n.Number<<8 | i})
	}
	if len(raw) == 4 {
		return unzipAll(raw)
	}
	words := make([]*graph.Node, len(raw))
	for i := range words {
		most := graph.New(graph.Node{Op: thirds, Args: raw[:2], Number: i})
		words[i] = graph.New(graph.Node{Op: lastThirds, Args: []*graph.Node{most, raw[2]}, Number: i})
	}
	return words
}

func gatherWords(n graph.Node) []*graph.Node {
	index := n.Args[0]
	switch n.Places[0].Type.Elem().Size() {
	case 4, 8:
	case 12:
		index = graph.Apply(graph.AddInt, graph.Apply(graph.AddInt, index, index), index)
	case 16:
		index = graph.Apply(graph.AddInt, index, index) // x86 scales an index by 8 at most
	default:
		size := int(n.Places[0].Type.Elem().Size())
		factor := graph.New(graph.Node{Op: graph.Constant, Number: size / indexScale(size)})
		index = graph.Apply(graph.MulInt, index, factor)
	}
	quarters := make([]*graph.Node, 4)
	for i := range quarters {
		quarters[i] = graph.New(graph.Node{
			Op: quarterRecords, Places: n.Places, Args: []*graph.Node{index}, Number: i | n.Number<<2,
		})
	}
	return graph.Transpose(quarters)
}

// indexScale is what the address multiplies a gather's index by, for records of the given size.
func indexScale(size int) int {
	if size%8 == 0 {
		return 8
	}
	return 4
}

func lowWords(n graph.Node) []*graph.Node {
	count := n.Number
	read := func(position int) *graph.Node {
		return graph.New(graph.Node{Op: rawCells, Places: n.Places, Number: count<<8 | position})
	}
	words := make([]*graph.Node, count)
	for i := range words {
		words[i] = graph.Apply(evens, read(2*i), read(2*i+1))
	}
	return unzipAll(words)
}

// unzipAll turns registers of records into registers of fields, a power of two of them. Each round moves one bit of a
// word's position from its lane to its register.
func unzipAll(words []*graph.Node) []*graph.Node {
	count := len(words)
	for round := 1; round < count; round *= 2 {
		next := make([]*graph.Node, count)
		for i := range count / 2 {
			next[i] = graph.Apply(evens, words[2*i], words[2*i+1])
			next[count/2+i] = graph.Apply(odds, words[2*i], words[2*i+1])
		}
		words = next
	}
	return words
}
