package draco

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

var errCutOff = errors.New("the Draco data is cut off")

// cursor reads a stream's little-endian fields. It keeps the first error, and after that reads only zeros.
type cursor struct {
	data []byte
	err  error
}

// stop ends the reading, unless err is nil.
func (c *cursor) stop(err error) {
	if c.err == nil && err != nil {
		c.err, c.data = err, nil
	}
}

func (c *cursor) fail(format string, args ...any) {
	if c.err == nil {
		c.stop(fmt.Errorf("the Draco data is damaged: "+format, args...))
	}
}

// holds reports whether n more bytes are there, and stops if not.
func (c *cursor) holds(n int64) bool {
	if n > int64(len(c.data)) {
		c.stop(errCutOff)
	}
	return c.err == nil
}

// take returns the next n bytes, or nil.
func (c *cursor) take(n int64) []byte {
	if !c.holds(n) {
		return nil
	}
	taken := c.data[:n:n]
	c.data = c.data[n:]
	return taken
}

// unsigned reads a number of up to four bytes.
func (c *cursor) unsigned(size int) uint32 { return littleEndian(c.take(int64(size))) }

func littleEndian(bytes []byte) (value uint32) {
	for i, b := range bytes {
		value |= uint32(b) << (8 * i)
	}
	return value
}

func (c *cursor) byte() byte       { return byte(c.unsigned(1)) }
func (c *cursor) uint16() uint16   { return uint16(c.unsigned(2)) }
func (c *cursor) uint32() uint32   { return c.unsigned(4) }
func (c *cursor) float32() float32 { return math.Float32frombits(c.uint32()) }

// varint reads a number in LEB128.
func (c *cursor) varint() uint32 {
	value, length := binary.Uvarint(c.data)
	switch {
	case length == 0:
		c.stop(errCutOff)
	case length < 0 || value > math.MaxUint32:
		c.fail("a count has more than 32 bits")
	default:
		c.data = c.data[length:]
		return uint32(value)
	}
	return 0
}

// signed undoes the zigzag code, which interleaves 0, -1, 1, -2 and so on.
func signed(zigzag uint32) int32 { return int32(zigzag>>1) ^ -int32(zigzag&1) }

// lowBits reads plain bits, from the lowest of each byte up. Past the end it reads zeros.
type lowBits struct {
	data []byte
	used int64
}

// read returns a number of up to 32 bits.
func (b *lowBits) read(count uint) uint32 {
	var window uint64
	if at := b.used >> 3; at+8 <= int64(len(b.data)) {
		window = binary.LittleEndian.Uint64(b.data[at:])
	} else if at < int64(len(b.data)) {
		var padded [8]byte
		copy(padded[:], b.data[at:])
		window = binary.LittleEndian.Uint64(padded[:])
	}
	window >>= b.used & 7
	b.used += int64(count)
	return uint32(window & (1<<count - 1))
}

// bytesUsed counts a byte that was only begun too.
func (b *lowBits) bytesUsed() int64 { return (b.used + 7) >> 3 }
