package deflate

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"softrender/internal/sys/simd"
)

// bitWriter packs bits, lowest first. It is passed by value and has only four fields,
// so that it stays in registers.
type bitWriter struct {
	// out has room for all that is to come, and at is its first unfinished byte.
	out *[]byte
	at  int
	// pending holds count bits, fewer than eight.
	pending, count uint64
}

func newBitWriter(dst []byte, size int) bitWriter {
	out := slices.Grow(dst, size+8)[:len(dst)+size+8]
	return bitWriter{out: &out, at: len(dst)}
}

// put writes up to 56 bits.
func (w bitWriter) put(value, count uint64) bitWriter {
	pending, total := w.pending|value<<(w.count&63), w.count+count
	binary.LittleEndian.PutUint64((*w.out)[w.at:w.at+8:w.at+8], pending)
	return bitWriter{w.out, w.at + int(total/8), pending >> (total & 56), total % 8}
}

// putCode writes a code and the extra bits that follow it.
func (w bitWriter) putCode(c code, extra, extraBits uint32) bitWriter {
	return w.put(c.with(extra, extraBits))
}

func (c code) with(extra, extraBits uint32) (value, count uint64) {
	return uint64(c.bits) | uint64(extra)<<(c.length&63), uint64(c.length) + uint64(extraBits)
}

func (w bitWriter) bytes() []byte { return (*w.out)[:w.at+int(w.count+7)/8] }

// lengthCode and offsetCode give the symbol and the extra bits of RFC 1951, section 3.2.5.
func lengthCode(length uint32) (symbol, extra, extraBits uint32) {
	if length == longestMatch {
		return literalSymbols - 1, 0, 0
	}
	n := length - 3
	extraBits = uint32(bits.Len32(n|4)) - 3
	return endOfBlock + 1 + 4*extraBits + n>>(extraBits&31), n & (1<<(extraBits&31) - 1), extraBits
}

func offsetCode(offset uint32) (symbol, extra, extraBits uint32) {
	n := offset - 1
	extraBits = uint32(bits.Len32(n|2)) - 2
	return 2*extraBits + n>>(extraBits&31), n & (1<<(extraBits&31) - 1), extraBits
}

func (e *Encoder) writeSymbols(w bitWriter, data []byte, matches []match) bitWriter {
	e.table.fill(&e.literals)
	var last match
	var value, count uint64
	for _, m := range matches {
		if m.literals > 0 {
			w = e.table.write(w, data[:m.literals])
		}
		// The background is one match over and over.
		if m.length != last.length || m.offset != last.offset {
			value, count = e.matchBits(m)
		}
		w, last = w.put(value, count), m
		data = data[m.literals+uint32(m.length):]
	}
	return e.table.write(w, data).putCode(e.literals.codes[endOfBlock], 0, 0)
}

// matchBits joins the codes and extra bits of a match's length and offset, which take at most 46 bits.
func (e *Encoder) matchBits(m match) (value, count uint64) {
	symbol, extra, extraBits := lengthCode(uint32(m.length))
	length, lengthCount := e.literals.codes[symbol].with(extra, extraBits)
	symbol, extra, extraBits = offsetCode(uint32(m.offset))
	offset, offsetCount := e.offsets.codes[symbol].with(extra, extraBits)
	return length | offset<<(lengthCount&63), lengthCount + offsetCount
}

// literalTable is the code of each byte, laid out for the innermost loop. Scale is 1<<length:
// baseline amd64 takes fewer instructions to multiply than to shift by a variable.
type literalTable struct {
	bits, scale, length [256]uint64
}

func (t *literalTable) fill(a *alphabet) {
	for b, c := range a.codes[:256] {
		t.bits[b], t.scale[b], t.length[b] = uint64(c.bits), 1<<c.length, uint64(c.length)
	}
}

func (t *literalTable) write(w bitWriter, data []byte) bitWriter {
	if simd.AVX2 {
		w.at, w.pending, w.count = writeLiteralsBMI2(t, data, *w.out, w.at, w.pending, w.count)
		return w
	}
	at := 0
	for ; at <= len(data)-4; at += 4 {
		four := (*[4]byte)(data[at:])
		a, b, c, d := four[0], four[1], four[2], four[3]
		value := t.bits[a] + t.scale[a]*(t.bits[b]+t.scale[b]*(t.bits[c]+t.scale[c]*t.bits[d]))
		w = w.put(value, t.length[a]+t.length[b]+t.length[c]+t.length[d])
	}
	for _, b := range data[at:] {
		w = w.put(t.bits[b], t.length[b])
	}
	return w
}
