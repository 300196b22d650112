package laxjpeg

import (
	"bytes"
	"image"
	"image/jpeg"
)

// huffman is a canonical code: how many codes there are of each length from 1 to 16, and their symbols in order.
type huffman struct{ counts, symbols []byte }

func (d *decoder) readHuffmanTables(content []byte) error {
	const headSize = 17
	for len(content) >= headSize {
		end := headSize
		for _, count := range content[1:headSize] {
			end += int(count)
		}
		if end > len(content) {
			return errDamaged
		}
		d.huffman[content[0]>>4%2][content[0]%4] = &huffman{content[1:headSize], content[headSize:end]}
		content = content[end:]
	}
	return nil
}

// typicalTables are those of the standard's Annex K, which frames of Motion JPEG use without storing them.
// The library's encoder writes just those, so they are read back from a picture of one pixel.
func typicalTables() [2][4]*huffman {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil)
	d := decoder{data: file.Bytes()}
	_ = d.readUntil(func() bool { return d.huffman[1][1] != nil })
	// The standard has one pair of tables for luma and one for chroma.
	for class := range d.huffman {
		copy(d.huffman[class][2:], d.huffman[class][:2])
	}
	return d.huffman
}

// bitReader reads a scan's data, in which a zero byte follows each 0xff that is no marker.
type bitReader struct {
	data       []byte
	held, left uint8
	// ended is set by reading past the data, which gives zeros, and damaged by a code that stands for nothing.
	ended, damaged bool
}

func (r *bitReader) bit() int {
	if r.left == 0 {
		switch {
		case len(r.data) > 0 && r.data[0] != 0xff:
			r.held, r.data = r.data[0], r.data[1:]
		case len(r.data) > 1 && r.data[1] == 0:
			r.held, r.data = 0xff, r.data[2:]
		default:
			r.held, r.ended = 0, true
		}
		r.left = 8
	}
	r.left--
	return int(r.held >> r.left & 1)
}

func (r *bitReader) bits(count int) (value int) {
	for range count {
		value = value<<1 | r.bit()
	}
	return value
}

// signed reads a number of so many bits, of which the lower half stand for the negative ones.
func (r *bitReader) signed(count int) int {
	value := r.bits(count)
	if count > 0 && value < 1<<(count-1) {
		value -= 1<<count - 1
	}
	return value
}

func (r *bitReader) symbol(h *huffman) int {
	// rank is the code's place among those of its length, and first is where their symbols start.
	rank, first := 0, 0
	for _, count := range h.counts {
		rank = rank<<1 | r.bit()
		if rank < int(count) {
			return int(h.symbols[first+rank])
		}
		rank, first = rank-int(count), first+int(count)
	}
	r.damaged = true
	return 0
}
