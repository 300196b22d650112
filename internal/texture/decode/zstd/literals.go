package zstd

import (
	"math/bits"
	"slices"
)

// readLiterals reads a block's first section (RFC 8878, 3.1.1.3.1).
func (d *decoder) readLiterals(in *input) (literals []byte, ok bool) {
	header := in.number(1)
	kind, form := header&3, header>>2&3
	if kind < compressed {
		size := int(header >> 3)
		if form&1 == 1 {
			size = int(header>>4 | in.number(int(form+1)/2)<<4)
		}
		if kind == raw {
			literals = in.take(size)
		} else {
			d.literals = appendRepeated(d.literals[:0], byte(in.number(1)), min(size, maxBlock))
			literals = d.literals
		}
		return literals, !in.cutOff && size <= maxBlock
	}
	width := [4]int{10, 10, 14, 18}[form]
	sizes := header>>4 | in.number((2*width-4)/8)<<4
	size, section := int(sizes&(1<<width-1)), &input{data: in.take(int(sizes >> width))}
	if kind == compressed {
		d.huffman = readHuffmanTable(section)
	}
	if in.cutOff || size > maxBlock || d.huffman.codes == nil {
		return nil, false
	}
	d.literals = slices.Grow(d.literals[:0], size)[:size]
	if form == 0 {
		return d.literals, d.huffman.decode(d.literals, section.data)
	}
	return d.literals, d.huffman.decodeQuarters(d.literals, section)
}

// huffmanTable has an entry for every value of the next width bits. The zero table is none.
type huffmanTable struct {
	width int
	codes []huffmanCode
}

type huffmanCode struct{ symbol, length uint8 }

const longestCode = 11

// readHuffmanTable takes weights: a symbol of weight w above 0 has 2^(w-1) of the table's entries. The last
// symbol's weight is not stored, since it is what brings the total to a power of two.
func readHuffmanTable(in *input) huffmanTable {
	weights, total := readWeights(in), 0
	for _, weight := range weights {
		total += 1 << min(weight, longestCode+1) >> 1
	}
	width := bits.Len(uint(total))
	rest := uint(1<<width - total)
	if in.cutOff || total == 0 || len(weights) > 255 || width > longestCode || bits.OnesCount(rest) != 1 {
		return huffmanTable{}
	}
	weights = append(weights, uint8(bits.Len(rest)))
	t := huffmanTable{width, make([]huffmanCode, 0, 1<<width)}
	for weight := 1; weight <= width; weight++ {
		for symbol, own := range weights {
			for i := 0; int(own) == weight && i < 1<<(weight-1); i++ {
				t.codes = append(t.codes, huffmanCode{uint8(symbol), uint8(width + 1 - weight)})
			}
		}
	}
	return t
}

// readWeights gives nil for damaged ones.
func readWeights(in *input) (weights []uint8) {
	header := int(in.number(1))
	if count := header - 127; count > 0 {
		for _, pair := range in.take((count + 1) / 2) {
			weights = append(weights, pair>>4, pair&15)
		}
		return weights[:min(count, len(weights))]
	}
	section := &input{data: in.take(header)}
	table, described := readFSETable(section, 6, longestCode+2)
	r, started := newBackwardBits(section.data)
	if !described || !started {
		return nil
	}
	// Two states take turns. When one runs out of bits, the other holds the last weight.
	one, other := table.first(&r), table.first(&r)
	for r.left >= 0 && len(weights) < 256 {
		weights = append(weights, one.symbol)
		one, other = other, one.next(&table, &r)
	}
	return append(weights, one.symbol)
}

// decode reports whether the stream held exactly out's length.
func (t *huffmanTable) decode(out, stream []byte) bool {
	r, ok := newBackwardBits(stream)
	for i := 0; ok && i < len(out); {
		// One load serves as many codes as it is sure to hold.
		const loaded = 5 * longestCode
		word, unread := uint64(bitsAt(stream, r.left-loaded, loaded))<<(64-loaded), loaded
		for end := min(i+loaded/longestCode, len(out)); i < end; i++ {
			code := t.codes[word>>(64-t.width)]
			out[i], word, unread = code.symbol, word<<code.length, unread-int(code.length)
		}
		r.left -= loaded - unread
	}
	return ok && r.left == 0
}

// decodeQuarters decodes four streams, which follow the lengths of the first three.
func (t *huffmanTable) decodeQuarters(out []byte, in *input) bool {
	lengths, quarter := in.number(6), (len(out)+3)/4
	if 3*quarter > len(out) {
		return false
	}
	for i := range 3 {
		if !t.decode(out[i*quarter:][:quarter], in.take(int(lengths>>(16*i)&0xffff))) {
			return false
		}
	}
	return t.decode(out[3*quarter:], in.data)
}
