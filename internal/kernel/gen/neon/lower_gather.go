package neon

import (
	"slices"
	"sort"

	"softrender/internal/kernel/gen/graph"
)

// gather loads each lane's record and transposes them. It reads not a byte past the words asked for.
func (l *lowering) gather(n graph.Node) []*graph.Node {
	count, found := n.Number, []*graph.Node{l.findRecords(n)}
	read := func(op graph.Op) (records []*graph.Node) {
		for lane := range width {
			records = append(records, graph.New(graph.Node{Op: op, Args: found, Number: lane}))
		}
		return records
	}
	words := graph.Transpose(read([]graph.Op{1: recordWord, recordPair, recordPair, recordQuad}[count]))
	if count == 3 {
		words[2] = graph.Transpose(read(recordThird))[0]
	}
	l.gathers = append(l.gathers, span{found[0].Serial, words[count-1].Serial})
	if found[0].Op == ownRecords {
		for i, word := range words[:count] {
			l.ownWords[word] = &graph.Node{Op: graph.Word, Places: n.Places, Args: found, Number: i}
		}
	}
	return words
}

// span is the serial numbers of the nodes that make up one operation.
type span struct{ first, last int }

// gatherInTurn makes each way finish a gather before the next way starts it. So they can share their general
// registers, and one's shuffles overlap the other's loads.
func (l *lowering) gatherInTurn(woven []*graph.Node) {
	position := func(serial int) int {
		return sort.Search(len(woven), func(i int) bool { return woven[i].Serial >= serial })
	}
	for _, gather := range l.gathers {
		steps := woven[position(gather.first):position(gather.last+1)]
		slices.SortStableFunc(steps, func(a, b *graph.Node) int { return a.Way - b.Way })
	}
}

// findRecords takes a Gather, whose index lanes.Gather has limited to the slice's length plus a constant.
func (l *lowering) findRecords(n graph.Node) *graph.Node {
	found := graph.Node{Op: addresses, Places: n.Places, Args: n.Args, Number: len(l.lookups)}
	isWhole := recordBytes(&n) == 4*n.Number
	if isWhole && n.Number != 3 {
		found.Op = indices
	}
	var how lookup
	if limited := n.Args[0]; limited.Op == graph.MinUnsigned {
		if length, past := plusConstant(limited.Args[1]); length.Op == graph.Length {
			how = lookup{source: l.source(limited.Args[0]), pastLength: past}
		}
	}
	if how.source != nil {
		found.Args = how.source.Args
		// There is one register for the lanes' own records.
		if how.source.Op == graph.Index && isWhole && len(l.ownWords) == 0 {
			found.Op = ownRecords
		}
	}
	l.lookups = append(l.lookups, how)
	return graph.New(found)
}

// source returns where the general registers can get a value without the vector units, or nil.
func (l *lowering) source(value *graph.Node) *graph.Node {
	if value.Op == graph.Index || l.unchanged[value] {
		return value
	}
	return l.ownWords[value]
}

func plusConstant(n *graph.Node) (rest *graph.Node, constant int) {
	if n.Op == graph.AddInt && n.Args[1].Op == graph.Constant {
		return n.Args[0], int(int32(n.Args[1].Number))
	}
	return n, 0
}

// prefetch undoes the scaling of its index to steps of 8 bytes, since working out an address scales it anyway.
func (l *lowering) prefetch(n graph.Node) *graph.Node {
	index, how := n.Args[0], lookup{stride: 8}
	switch args := index.Args; {
	case index.Op == graph.Left:
		index, how.stride = args[0], 8<<min(index.Number, 12) // which one MOVD can load
	case index.Op == graph.AddInt && args[1] == args[0]:
		index, how.stride = args[0], 16
	case index.Op == graph.AddInt && args[1].Op == graph.Right && args[1].Number == 1 && args[1].Args[0] == args[0]:
		index, how.stride = args[0], 12
	}
	if column, found := l.stored[index]; found {
		// A column that has been written again since would do no harm.
		how.source = &graph.Node{Op: graph.Load, Places: []graph.Place{column}}
	} else {
		index, how.ahead = plusConstant(index)
		how.source = l.source(index)
	}
	n.Args, n.Number = []*graph.Node{index}, len(l.lookups)
	if how.source != nil {
		n.Args = how.source.Args
	}
	l.lookups = append(l.lookups, how)
	return graph.New(n)
}
