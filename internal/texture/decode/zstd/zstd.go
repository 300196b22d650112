// Package zstd decompresses Zstandard data that needs no dictionary, by RFC 8878.
//
// The usual library builds checksum tables when any program that links it starts, which made every command's
// start a sixth slower. This package does nothing until it is called.
package zstd

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

var errDamaged = errors.New("the Zstandard data is damaged")

// maxBlock is the most that a block holds or gives.
const maxBlock = 128 << 10

// Decode returns the first size bytes of the content. Its memory grows with what has been decoded, and never with
// what a header claims. Checksums are not verified, since the content may not be read to its end.
func Decode(data []byte, size int) ([]byte, error) {
	d := &decoder{in: input{data: data}, size: size}
	for len(d.out) < size {
		if err := d.frame(); err != nil {
			return nil, err
		}
	}
	return d.out[:size], nil
}

// decoder holds what the blocks of a frame hand on to one another.
type decoder struct {
	in   input
	out  []byte
	size int
	// frameStart is where in out the frame began, and so the farthest that a match reaches.
	frameStart int

	huffman                               huffmanTable
	literalLengths, offsets, matchLengths fseTable
	recentOffsets                         [3]int
	literals                              []byte
}

func (d *decoder) frame() error {
	const frameMagic, skippableMagic = 0xfd2fb528, 0x184d2a50
	switch magic := d.in.number(4); {
	case d.in.cutOff:
		return io.ErrUnexpectedEOF
	case magic&^0xf == skippableMagic:
		d.in.take(int(min(d.in.number(4), 1<<31-1)))
		return nil
	case magic != frameMagic:
		return errDamaged
	}
	descriptor := d.in.number(1)
	singleSegment, hasChecksum := int(descriptor>>5&1), int(descriptor>>2&1)
	d.in.take(1 - singleSegment) // the window's size, which is moot when all the output is kept
	if d.in.number([4]int{0, 1, 2, 4}[descriptor&3]) != 0 {
		return errors.New("the Zstandard data needs a dictionary")
	}
	d.in.take([4]int{singleSegment, 2, 4, 8}[descriptor>>6]) // the content's size

	d.frameStart, d.recentOffsets = len(d.out), [3]int{1, 4, 8}
	d.huffman, d.literalLengths, d.offsets, d.matchLengths = huffmanTable{}, fseTable{}, fseTable{}, fseTable{}
	for last := false; !last && len(d.out) < d.size; {
		header := d.in.number(3)
		last = header&1 == 1
		if err := d.block(int(header>>1&3), int(header>>3)); err != nil {
			return err
		}
	}
	d.in.take(4 * hasChecksum)
	return nil
}

// The kinds of block and of literals section. Only literals can reuse the code of an earlier block.
const (
	raw = iota
	repeatedByte
	compressed
	compressedAsBefore
)

func (d *decoder) block(kind, size int) error {
	stored := size
	if kind == repeatedByte {
		stored = 1
	}
	content := d.in.take(stored)
	switch {
	case d.in.cutOff:
		return io.ErrUnexpectedEOF
	case size > maxBlock || kind > compressed:
		return errDamaged
	}
	if cap(d.out)-len(d.out) < maxBlock {
		d.out = slices.Grow(d.out, maxBlock+min(3*len(d.out), d.size-len(d.out)))
	}
	switch kind {
	case raw:
		d.out = append(d.out, content...)
	case repeatedByte:
		d.out = appendRepeated(d.out, content[0], size)
	default:
		in := &input{data: content}
		literals, ok := d.readLiterals(in)
		if !ok || !d.runSequences(in, literals) {
			return errDamaged
		}
	}
	return nil
}

func appendRepeated(to []byte, value byte, count int) []byte {
	for range count {
		to = append(to, value)
	}
	return to
}

// input reads bytes from the front. Past the end it gives nothing, and remembers that.
type input struct {
	data   []byte
	cutOff bool
}

func (in *input) take(n int) []byte {
	if n > len(in.data) {
		in.data, in.cutOff = nil, true
		return nil
	}
	taken := in.data[:n]
	in.data = in.data[n:]
	return taken
}

// number reads a little-endian number of up to eight bytes.
func (in *input) number(size int) uint64 {
	var word [8]byte
	copy(word[:], in.take(size))
	return binary.LittleEndian.Uint64(word[:])
}
