package neon

import "softrender/internal/kernel/gen/graph"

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
