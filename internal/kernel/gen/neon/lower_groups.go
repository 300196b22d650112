package neon

import "softrender/internal/kernel/gen/graph"

// gatherWords loads each lane's record and transposes them. It reads not a byte past the words asked for.
func gatherWords(n graph.Node) []*graph.Node {
	count := n.Number
	pointers := []*graph.Node{graph.New(graph.Node{Op: addresses, Places: n.Places, Args: n.Args})}
	read := func(op graph.Op, number int) *graph.Node {
		return graph.New(graph.Node{Op: op, Args: pointers, Number: number})
	}
	words := make([]*graph.Node, width)
	if count > 1 {
		op := recordPair
		if count == 4 {
			op = recordQuad
		}
		words = graph.Transpose([]*graph.Node{read(op, 0), read(op, 1), read(op, 2), read(op, 3)})
	}
	if count%2 == 1 {
		words[count-1] = read(recordWord, count-1)
	}
	return words
}

func lowWords(n graph.Node) (words []*graph.Node) {
	const cellBytes = 8
	count := n.Number
	read := func(lane, cell int) *graph.Node {
		return graph.New(graph.Node{Op: cellPair, Places: n.Places, Number: (lane*count+cell)*cellBytes<<8 | count})
	}
	if count == 1 {
		return []*graph.Node{graph.Apply(evens, read(0, 0), read(2, 0))}
	}
	for cell := 0; cell < count; cell += 2 {
		front := graph.Apply(evensInTurn, read(0, cell), read(1, cell))
		back := graph.Apply(evensInTurn, read(2, cell), read(3, cell))
		words = append(words, graph.Apply(graph.ZipLowPairs, front, back), graph.Apply(graph.ZipHighPairs, front, back))
	}
	return words
}
