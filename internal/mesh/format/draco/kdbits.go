package draco

import "encoding/binary"

// numberSource gives a kd-tree's numbers of up to 32 bits, each from its highest bit down.
type numberSource interface{ read(count uint) uint32 }

func (c *cursor) readCounts(level uint32) numberSource {
	if level < 2 {
		return c.readHighBits()
	}
	var places codedBits
	for i := range places {
		// The lower levels have one probability for all bits.
		if i == 0 || level >= 4 {
			places[i] = c.readFlags()
		} else {
			places[i] = places[0]
		}
	}
	if level >= 4 {
		c.readFlags() // for single bits, of which counts have none
	}
	return &places
}

// codedBits has an entropy coder for each place in a number.
type codedBits [32]*flags

func (b *codedBits) read(count uint) (number uint32) {
	for _, place := range b[:count] {
		number <<= 1
		if place.next() {
			number |= 1
		}
	}
	return number
}

// highBits reads plain bits, from the highest of each 32-bit word down.
type highBits struct {
	stream *cursor
	words  []byte
	// The lowest held bits of window have yet to be read.
	window uint64
	held   uint
}

func (c *cursor) readHighBits() *highBits {
	return &highBits{stream: c, words: c.take(int64(c.uint32()))}
}

func (b *highBits) read(count uint) uint32 {
	if b.held < count {
		if len(b.words) < 4 {
			b.stream.fail("its kd-tree runs out of bits")
			return 0
		}
		b.window = b.window<<32 | uint64(binary.LittleEndian.Uint32(b.words))
		b.words, b.held = b.words[4:], b.held+32
	}
	b.held -= count
	return uint32(b.window >> b.held & (1<<count - 1))
}
