package exr

import (
	"image"
	"math/bits"
)

// pizDecoder undoes PIZ, which sees a block as 16-bit words and takes three steps. It replaces each word by its rank
// among the words that occur, runs a Haar wavelet over each channel, and Huffman-codes the result.
type pizDecoder struct {
	byRank  [1 << 16]uint16
	words   []uint16
	huffman huffman
}

func (d *pizDecoder) decode(out, packed []byte, channels []channel, size image.Point) error {
	ranks, rest, ok := d.readRanks(packed)
	if !ok {
		return errDamaged
	}
	coded, _, ok := cutSized(rest)
	d.words = resized(d.words, len(out)/2)
	if !ok || !d.huffman.decode(d.words, coded) {
		return errDamaged
	}
	// The words hold one channel after another, where the block wants one row after another.
	words, rowBytes, column := d.words, len(out)/size.Y, 0
	for _, c := range channels {
		step := c.kind.bytes() / 2
		width := size.X * step
		if c.role != unused {
			for half := range step {
				undoWavelet(words[half:], size, step, ranks <= 1<<14)
			}
			for y := range size.Y {
				row := out[y*rowBytes+column:]
				for x, rank := range words[y*width:][:width] {
					le.PutUint16(row[2*x:], d.byRank[rank])
				}
			}
		}
		words, column = words[width*size.Y:], column+2*width
	}
	return nil
}

// readRanks reads the bitmap of the words that occur, of which only the stretch that is not zero is stored.
// Zero always counts as occurring.
func (d *pizDecoder) readRanks(data []byte) (count int, rest []byte, ok bool) {
	if len(data) < 4 {
		return 0, nil, false
	}
	first, last := int(le.Uint16(data)), int(le.Uint16(data[2:]))
	length := max(last-first+1, 0)
	if last >= len(d.byRank)/8 || length > len(data)-4 {
		return 0, nil, false
	}
	clear(d.byRank[:])
	count = 1
	for i, set := range data[4:][:length] {
		for ; set != 0; set &= set - 1 {
			if word := 8*(first+i) + bits.TrailingZeros8(set); word != 0 {
				d.byRank[count] = uint16(word)
				count++
			}
		}
	}
	return count, data[4+length:], true
}

// undoWavelet works in place on a plane whose words lie step apart, from the coarsest level to the finest. At each
// level, a square of four words that are span apart holds one mean and three differences. A last column or row that
// has no square of its own was paired along one axis only.
func undoWavelet(plane []uint16, size image.Point, step int, small bool) {
	for span := 1 << bits.Len(uint(min(size.X, size.Y))) >> 2; span >= 1; span /= 2 {
		right, down := span*step, span*step*size.X
		squares, top := size.X/(2*span), 0
		for range size.Y / (2 * span) {
			unpairAll(plane[top:], size.X/span, right, down, small)
			unpairAll(plane[top:], squares, 2*right, right, small)
			unpairAll(plane[top+down:], squares, 2*right, right, small)
			top += 2 * down
		}
		if size.Y&span != 0 {
			unpairAll(plane[top:], squares, 2*right, right, small)
		}
	}
}

// unpairAll turns count pairs of a mean and a difference back into two values. The pairs start stride apart, and a
// difference lies gap after its mean. Values below 2^14 are small: they cannot overflow, so their means and differences
// are plain signed numbers. Larger ones are taken modulo 2^16, with the difference offset by 2^15.
func unpairAll(words []uint16, count, stride, gap int, small bool) {
	end := count * stride
	if small {
		for i := 0; i < end; i += stride {
			difference := int16(words[i+gap])
			second := words[i] - uint16(difference>>1)
			words[i], words[i+gap] = second+uint16(difference), second
		}
		return
	}
	for i := 0; i < end; i += stride {
		difference := words[i+gap]
		second := words[i] - difference>>1
		words[i], words[i+gap] = second+difference-1<<15, second
	}
}
