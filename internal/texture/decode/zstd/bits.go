package zstd

import (
	"encoding/binary"
	"math/bits"
)

// bitsAt returns count bits, at most 56, from a bit position in little-endian data. Bits outside the data are zero.
func bitsAt(data []byte, position, count int) int {
	if position >= 0 && position>>3+8 <= len(data) {
		return int(binary.LittleEndian.Uint64(data[position>>3:]) >> (position & 7) & (1<<count - 1))
	}
	if position < 0 {
		return bitsAt(data, 0, max(count+position, 0)) << min(-position, count)
	}
	var word [8]byte
	copy(word[:], data[min(position>>3, len(data)):])
	return bitsAt(word[:], position&7, count)
}

// backwardBits reads an entropy-coded stream, which starts under the highest set bit of its last byte and runs
// towards its first.
type backwardBits struct {
	data []byte
	// left counts the unread bits, and is negative once more were read than there are.
	left int
}

func newBackwardBits(data []byte) (r backwardBits, ok bool) {
	if len(data) == 0 || data[len(data)-1] == 0 {
		return r, false
	}
	return backwardBits{data, 8*(len(data)-1) + bits.Len8(data[len(data)-1]) - 1}, true
}

func (r *backwardBits) read(count int) int {
	r.left -= count
	return bitsAt(r.data, r.left, count)
}
