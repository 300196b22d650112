package zstd

import "math/bits"

// fseTable decodes Finite State Entropy (RFC 8878, 4.1). A state gives a symbol, and says how many bits to read
// and what to add to them for the next state. A symbol has states in proportion to its probability.
type fseTable struct {
	// accuracy is log2 of the number of states.
	accuracy int
	states   []fseState
}

type fseState struct {
	symbol, bits uint8
	base         uint16
}

func (s fseState) next(t *fseTable, r *backwardBits) fseState {
	return t.states[int(s.base)+r.read(int(s.bits))]
}

func (t *fseTable) first(r *backwardBits) fseState { return t.states[r.read(t.accuracy)] }

// rare stands for a probability below that of one state.
const rare = -1

// newFSETable takes probabilities that add up to the number of states, with rare counted as 1.
func newFSETable(accuracy int, probabilities []int) fseTable {
	size := 1 << accuracy
	t := fseTable{accuracy, make([]fseState, size)}
	// Rare symbols take the last states, and the others are spread over the rest by a fixed stride.
	common, rank := size, make([]int, len(probabilities))
	for symbol, probability := range probabilities {
		if rank[symbol] = probability; probability == rare {
			common--
			t.states[common].symbol, rank[symbol] = uint8(symbol), 1
		}
	}
	at, stride := 0, size>>1+size>>3+3
	for symbol, probability := range probabilities {
		for range probability {
			t.states[at].symbol = uint8(symbol)
			at = (at + stride) & (size - 1)
			for at >= common {
				at = (at + stride) & (size - 1)
			}
		}
	}
	// A symbol's states, in order, cut the range of states into pieces whose sizes are powers of two.
	for i := range t.states {
		s := &t.states[i]
		n := rank[s.symbol]
		rank[s.symbol]++
		s.bits = uint8(accuracy + 1 - bits.Len(uint(n)))
		s.base = uint16(n<<s.bits - size)
	}
	return t
}

// readFSETable reads a table's description. Each probability takes only as many bits as the states that are
// left could need, and the lowest values one bit fewer.
func readFSETable(in *input, mostAccuracy, symbols int) (t fseTable, ok bool) {
	accuracy, position := 5+bitsAt(in.data, 0, 4), 4
	var probabilities []int
	for left := 1 << accuracy; left > 0; {
		width := bits.Len(uint(left + 1))
		half, spare := 1<<(width-1), 1<<width-1-(left+1)
		value := bitsAt(in.data, position, width)
		switch {
		case value&(half-1) < spare:
			value, width = value&(half-1), width-1
		case value >= half:
			value -= spare
		}
		position += width
		probabilities = append(probabilities, value-1)
		left -= max(value-1, 1-value)
		// A zero is followed by the number of further zeros, two bits at a time.
		for more := value == 1; more && len(probabilities) <= symbols; position += 2 {
			zeros := bitsAt(in.data, position, 2)
			probabilities, more = append(probabilities, make([]int, zeros)...), zeros == 3
		}
		if len(probabilities) > symbols {
			return t, false
		}
	}
	in.take((position + 7) / 8)
	if in.cutOff || accuracy > mostAccuracy {
		return t, false
	}
	return newFSETable(accuracy, probabilities), true
}
