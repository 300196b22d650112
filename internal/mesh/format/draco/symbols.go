package draco

// symbolSource gives the edgebreaker's symbols, or none when it has run out.
type symbolSource interface {
	// next is told the valence of the vertex at the start of the gate, which is none before the first triangle.
	next(valence int32) int32
}

// readTraversal reads the symbols, a flag for each patch that says whether a triangle closes it, and the seams.
func (d *decoder) readTraversal(kind byte, symbols, seamSets int) (symbolSource, *flags, []*flags) {
	const (
		standard  = 0
		byValence = 2
	)
	var source symbolSource
	switch kind {
	case standard:
		data := d.take(int64(d.varint()))
		if (symbols+7)/8 > len(data) {
			d.fail("%d bytes cannot hold %d symbols", len(data), symbols)
		}
		source = &prefixSymbols{lowBits{data: data}}
	case byValence:
	default:
		d.unknown("edgebreaker traversal", int(kind))
	}
	closings, seams := d.readFlags(), make([]*flags, seamSets)
	for i := range seams {
		seams[i] = d.readFlags()
	}
	if kind == byValence {
		source = d.readValenceSymbols(symbols)
	}
	return source, closings, seams
}

// prefixSymbols spends one bit on C, which is half of all symbols, and three on each of the others.
type prefixSymbols struct{ lowBits }

func (s *prefixSymbols) next(int32) int32 {
	symbol := int32(symbolC)
	if s.read(1) == 1 {
		symbol = symbolS + int32(s.read(2))
	}
	if s.bytesUsed() > int64(len(s.data)) {
		return none
	}
	return symbol
}

const lowestValence, highestValence = 2, 7

// valenceSymbols has an entropy-coded list for each valence, since a vertex with many edges is likely to close.
type valenceSymbols [highestValence - lowestValence + 1][]int32

func (d *decoder) readValenceSymbols(symbols int) *valenceSymbols {
	var lists valenceSymbols
	for i := range lists {
		count := d.varint()
		if count > uint32(symbols) {
			d.fail("it holds more symbols than it counts")
			break
		}
		symbols -= int(count)
		lists[i] = d.readSymbols(int(count), 1)
	}
	return &lists
}

func (s *valenceSymbols) next(valence int32) int32 {
	if valence == none {
		return symbolE
	}
	list := &s[min(max(valence, lowestValence), highestValence)-lowestValence]
	last := len(*list) - 1
	if last < 0 {
		return none
	}
	symbol := (*list)[last]
	*list = (*list)[:last]
	return symbol
}
