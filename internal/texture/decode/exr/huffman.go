package exr

import "encoding/binary"

const (
	longestCode = 58
	// quickBits is the length of the longest code that one look in a table decodes.
	quickBits = 12
	// lastSymbol is one past the 16-bit words, to leave room for the symbol that starts a run.
	lastSymbol = 1 << 16
)

// huffman decodes PIZ's canonical Huffman code. Only the codes' lengths are stored. Unlike in deflate, the longest
// codes take the lowest numbers; codes of one length rise with their symbols.
type huffman struct {
	lengths []uint8
	// The count codes of each length start at the number first, and their symbols at symbols[start].
	byLength [longestCode + 1]struct{ first, count, start uint64 }
	symbols  []uint32
	// quick holds symbol<<8 | length for each start of the input, or 0 if the code there is longer.
	quick [1 << quickBits]uint32
}

// bitReader reads from the high end of each byte, and gives zeros past the end.
type bitReader struct {
	data []byte
	at   uint64
}

// peek returns the next 64 bits.
func (r *bitReader) peek() uint64 {
	rest := r.data[min(r.at/8, uint64(len(r.data))):]
	if len(rest) < 9 {
		var padded [9]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.BigEndian.Uint64(rest)<<(r.at%8) | uint64(rest[8])>>(8-r.at%8)
}

func (r *bitReader) take(count uint64) int {
	value := r.peek() >> (64 - count)
	r.at += count
	return int(value)
}

// decode fills out, and reports whether the data was sound.
func (h *huffman) decode(out []uint16, data []byte) bool {
	const headerBytes = 20
	if len(data) < headerBytes {
		return false
	}
	lowest, highest, bitCount := le.Uint32(data), le.Uint32(data[4:]), uint64(le.Uint32(data[12:]))
	r := bitReader{data: data[headerBytes:]}
	if lowest > highest || highest > lastSymbol || !h.readLengths(&r, int(highest-lowest)+1) || !h.build(lowest) {
		return false
	}
	r.at = (r.at + 7) &^ 7
	end := min(r.at+bitCount, 8*uint64(len(r.data)))
	for n := 0; n < len(out); {
		next := r.peek()
		entry := h.quick[next>>(64-quickBits)]
		if entry == 0 {
			entry = h.longCode(next)
		}
		r.at += uint64(entry & 0xff)
		if entry == 0 || r.at > end {
			return false
		}
		if entry>>8 != highest {
			out[n] = uint16(entry >> 8)
			n++
			continue
		}
		// The highest symbol stands for no word. The 8 bits after it say how often to repeat the last one.
		repeats := r.take(8)
		if n == 0 || repeats > len(out)-n {
			return false
		}
		for range repeats {
			out[n] = out[n-1]
			n++
		}
	}
	return r.at <= end
}

// readLengths reads 6 bits for each symbol. Values past the longest code stand for runs of unused symbols.
func (h *huffman) readLengths(r *bitReader, count int) bool {
	const shortRun, longRun = 59, 63
	h.lengths = resized(h.lengths, count)
	clear(h.lengths)
	i := 0
	for i < count && r.at < 8*uint64(len(r.data)) {
		switch value := r.take(6); {
		case value == longRun:
			i += 6 + r.take(8)
		case value >= shortRun:
			i += 2 + value - shortRun
		default:
			h.lengths[i] = uint8(value)
			i++
		}
	}
	return i == count
}

// build numbers the codes, and reports whether their lengths leave room for all of them.
func (h *huffman) build(lowest uint32) bool {
	clear(h.byLength[:])
	clear(h.quick[:])
	for _, length := range h.lengths {
		h.byLength[length].count++
	}
	var first, start uint64
	for length := longestCode; length > 0; length-- {
		group := &h.byLength[length]
		if first+group.count > 1<<length {
			return false
		}
		group.first, group.start = first, start
		first, start = (first+group.count)/2, start+group.count
	}
	h.symbols = resized(h.symbols, int(start))
	var placed [longestCode + 1]uint64
	for i, length := range h.lengths {
		if length == 0 {
			continue
		}
		group, symbol := &h.byLength[length], lowest+uint32(i)
		h.symbols[group.start+placed[length]] = symbol
		if length <= quickBits {
			spare := quickBits - length
			entries := h.quick[(group.first+placed[length])<<spare:][:1<<spare]
			for j := range entries {
				entries[j] = symbol<<8 | uint32(length)
			}
		}
		placed[length]++
	}
	return true
}

// longCode returns what quick would hold for a code that is too long for it.
func (h *huffman) longCode(next uint64) uint32 {
	for length := quickBits + 1; length <= longestCode; length++ {
		group := &h.byLength[length]
		if rank := next>>(64-length) - group.first; rank < group.count {
			return h.symbols[group.start+rank]<<8 | uint32(length)
		}
	}
	return 0
}
