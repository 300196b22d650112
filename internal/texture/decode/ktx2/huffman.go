package ktx2

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"slices"
)

// bitReader reads from the lowest bit of each byte up. It keeps the first error, and past the end it reads zeros.
type bitReader struct {
	data []byte
	used int64
	err  error
}

func (r *bitReader) fail(why string) {
	if r.err == nil {
		r.err = errors.New("its BasisLZ data " + why)
	}
}

// peek returns the next 32 bits.
func (r *bitReader) peek() uint32 {
	rest := r.data[min(r.used>>3, int64(len(r.data))):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return uint32(binary.LittleEndian.Uint64(rest) >> (r.used & 7))
}

func (r *bitReader) skip(count int) {
	if r.used += int64(count); r.used > 8*int64(len(r.data)) && r.err == nil {
		r.err = io.ErrUnexpectedEOF
	}
}

func (r *bitReader) read(count int) int {
	value := r.peek() & (1<<count - 1)
	r.skip(count)
	return int(value)
}

// readChunked reads a number in chunks of so many bits, each followed by a bit that says whether there is another.
func (r *bitReader) readChunked(size int) (value int) {
	for shift := 0; shift < 28; shift += size {
		if value |= r.read(size) << shift; r.read(1) == 0 {
			return value
		}
	}
	r.fail("has a run that is too long")
	return 0
}

const longestCode, quickBits = 16, 10

// huffman is a canonical Huffman code, as in RFC 1951: the codes of each length are consecutive numbers.
type huffman struct {
	// symbols is in the order of their codes, and counts says how many have each length.
	symbols []uint16
	counts  [longestCode + 1]int
	// quick has the symbol that each pattern of bits starts with, or a length of 0 if it takes more bits.
	quick [1 << quickBits]struct{ symbol, length uint16 }
}

func (r *bitReader) newHuffman(lengths []byte) *huffman {
	h := &huffman{}
	code := 0
	for length := 1; length <= longestCode; length++ {
		for symbol := range lengths {
			if int(lengths[symbol]) != length {
				continue
			}
			h.symbols = append(h.symbols, uint16(symbol))
			h.counts[length]++
			if length <= quickBits {
				reversed := int(bits.Reverse16(uint16(code)) >> (16 - length))
				for pattern := reversed; pattern < len(h.quick); pattern += 1 << length {
					h.quick[pattern].symbol, h.quick[pattern].length = uint16(symbol), uint16(length)
				}
			}
			code++
		}
		if code > 1<<length {
			r.fail("has a Huffman table with too many codes")
			return &huffman{}
		}
		code <<= 1
	}
	return h
}

func (r *bitReader) decode(h *huffman) int {
	ahead := r.peek()
	if entry := h.quick[ahead%(1<<quickBits)]; entry.length > 0 {
		r.skip(int(entry.length))
		return int(entry.symbol)
	}
	// rank is the code so far, less the first code of its length.
	rank, shorter := 0, 0
	for length := 1; length <= longestCode; length++ {
		if rank = 2*rank + int(ahead>>(length-1)&1); rank < h.counts[length] {
			r.skip(length)
			return int(h.symbols[shorter+rank])
		}
		rank -= h.counts[length]
		shorter += h.counts[length]
	}
	r.fail("has a code that is not in its Huffman table")
	return 0
}

// readHuffman reads a table as its symbols' code lengths, which have runs and a small Huffman code of their own.
func (r *bitReader) readHuffman() *huffman {
	const firstRun, firstRepeat = 17, 19
	order := [...]byte{17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16}
	runs := [...]struct{ bits, least int }{{3, 3}, {7, 11}, {2, 3}, {7, 7}}

	symbols := r.read(14)
	if symbols == 0 {
		return &huffman{}
	}
	var small [len(order)]byte
	for _, symbol := range order[:min(r.read(5), len(order))] {
		small[symbol] = byte(r.read(3))
	}
	code := r.newHuffman(small[:])
	var lengths []byte
	for len(lengths) < symbols && r.err == nil {
		symbol := r.decode(code)
		if symbol < firstRun {
			lengths = append(lengths, byte(symbol))
			continue
		}
		repeated, run := []byte{0}, runs[symbol-firstRun]
		if symbol >= firstRepeat && len(lengths) > 0 {
			repeated = lengths[len(lengths)-1:]
		}
		lengths = append(lengths, slices.Repeat(repeated, run.least+r.read(run.bits))...)
	}
	if len(lengths) != symbols {
		r.fail("has a Huffman table of the wrong length")
	}
	return r.newHuffman(lengths)
}
