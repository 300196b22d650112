package deflate

import (
	"math/bits"
	"slices"
)

const (
	literalSymbols, offsetSymbols, headerSymbols = 286, 30, 19
	endOfBlock                                   = 256
	// longestCode is one less than the format allows, so that four codes fit one write of 56 bits.
	longestCode       = 14
	longestHeaderCode = 7
)

// code is a symbol's bits, in the order of writing, and their number.
type code struct {
	bits, length uint16
}

// alphabet counts symbols and then gives them Huffman codes.
type alphabet struct {
	size   int
	counts [literalSymbols]uint32
	codes  [literalSymbols]code
}

func (a *alphabet) reset(size int) { *a = alphabet{size: size} }

func (a *alphabet) totalBits() (total int) {
	for symbol, count := range a.counts[:a.size] {
		total += int(count) * int(a.codes[symbol].length)
	}
	return total
}

// assignCodes makes a complete prefix code in which no code is longer than limit.
func (a *alphabet) assignCodes(limit int) {
	const symbolBits = 9
	ranked := make([]uint64, 0, literalSymbols)
	for symbol, count := range a.counts[:a.size] {
		if count > 0 {
			ranked = append(ranked, uint64(count)<<symbolBits|uint64(symbol))
		}
	}
	for symbol := 0; len(ranked) < 2; symbol++ { // a complete code has two symbols at least
		if a.counts[symbol] == 0 {
			ranked = append(ranked, uint64(symbol))
		}
	}
	slices.Sort(ranked)
	weights := make([]uint32, len(ranked), 2*literalSymbols)
	for i, entry := range ranked {
		weights[i] = uint32(entry >> symbolBits)
	}

	// The rarest symbols take the longest codes, and within a length, codes rise with the symbol.
	perLength := limitLengths(depthCounts(weights, limit), limit)
	var next [longestCode + 1]uint16
	for length := 1; length <= limit; length++ {
		next[length] = (next[length-1] + uint16(perLength[length-1])) << 1
		for range perLength[length] {
			a.codes[ranked[len(ranked)-1]&(1<<symbolBits-1)].length = uint16(length)
			ranked = ranked[:len(ranked)-1]
		}
	}
	for symbol := range a.size {
		if c := &a.codes[symbol]; c.length > 0 {
			c.bits = bits.Reverse16(next[c.length]) >> (16 - c.length)
			next[c.length]++
		}
	}
}

type lengthCounts [longestCode + 1]int

// depthCounts builds Huffman's tree from rising weights and counts its leaves at each depth,
// those below the limit as at it. Joined nodes come in rising order too, so no heap is needed.
func depthCounts(weights []uint32, limit int) (counts lengthCounts) {
	var parent, depth [2 * literalSymbols]uint16
	leaves, leaf, joined := len(weights), 0, len(weights)
	for len(weights) < 2*leaves-1 {
		var sum uint32
		for range 2 {
			lightest := &joined
			if leaf < leaves && (joined == len(weights) || weights[leaf] <= weights[joined]) {
				lightest = &leaf
			}
			sum, parent[*lightest] = sum+weights[*lightest], uint16(len(weights))
			*lightest++
		}
		weights = append(weights, sum)
	}
	for node := len(weights) - 2; node >= 0; node-- {
		if depth[node] = depth[parent[node]] + 1; node < leaves {
			counts[min(int(depth[node]), limit)]++
		}
	}
	return counts
}

// limitLengths makes room for the leaves that were raised to the limit. Each step moves one of
// them, and the deepest leaf above the limit, to just below that leaf's place.
func limitLengths(counts lengthCounts, limit int) lengthCounts {
	excess := -1 << limit
	for length, count := range counts[:limit+1] {
		excess += count << (limit - length)
	}
	for ; excess > 0; excess-- {
		length := limit - 1
		for counts[length] == 0 {
			length--
		}
		counts[limit]--
		counts[length]--
		counts[length+1] += 2
	}
	return counts
}
