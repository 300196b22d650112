package imagefile

import (
	"bytes"
	"encoding/binary"
	"slices"

	"softrender/internal/imagefile/deflate"
)

const (
	// Every row uses Paeth's filter. On renders, it alone comes within a few percent of the best
	// choice for each row, and the files of any other filter are a tenth larger or more.
	filterPaeth = 4
	// spanSize is how many bytes of a row are checked at once for being the same as those above.
	spanSize = 256
	// wordSize is how many bytes are filtered at once.
	wordSize = 8
)

// stripEncoder holds the working memory for filtering and compressing strips.
type stripEncoder struct {
	filtered []byte
	sum      adler
	// zeros stands for the row above the first.
	zeros    []byte
	deflater deflate.Encoder
}

// encode appends the compressed rows from top to bottom to dst.
func (e *stripEncoder) encode(dst []byte, r *raster, top, bottom int) strip {
	rowSize := 1 + r.size.X*r.written
	e.filtered, e.sum = slices.Grow(e.filtered[:0], (bottom-top)*rowSize+spanSize), adler{}
	for y := top; y < bottom; y++ {
		if y > 0 {
			e.filterRow(r.row(y), r.row(y-1), r.layout)
		} else {
			e.zeros = slices.Grow(e.zeros[:0], len(r.row(0)))
			e.filterRow(r.row(0), e.zeros[:len(r.row(0))], r.layout)
		}
	}
	return strip{e.deflater.Append(dst, e.filtered, rowSize, r.written), e.sum}
}

func (e *stripEncoder) filterRow(row, above []byte, l layout) {
	e.filtered, e.sum = append(e.filtered, filterPaeth), e.sum.followedBy(adler{1, filterPaeth, filterPaeth})
	// With nothing on its left, the first pixel is predicted by the one above it.
	first := e.room(l.written)
	for i := range first {
		first[i] = row[i] - above[i]
	}
	e.sum = e.sum.followedBy(adlerOf(first))

	// Each span starts with the pixel before it.
	for at := 0; at+l.held < len(row); at += spanSize {
		end := min(at+l.held+spanSize, len(row))
		span, spanAbove := row[at:end], above[at:end]
		size := len(span) - l.held
		if l.written < l.held {
			size = size / 4 * 3
		}
		if out := e.room(size); bytes.Equal(span, spanAbove) {
			clear(out)
			e.sum = e.sum.followedBy(adler{length: uint64(size)})
		} else {
			filterSpan(out[:spanSize], span, spanAbove, l)
			e.sum = e.sum.followedBy(adlerOf(out))
		}
	}
}

// room extends the filtered bytes. Its capacity runs on for a whole span at least.
func (e *stripEncoder) room(size int) []byte {
	start := len(e.filtered)
	e.filtered = e.filtered[:start+size]
	return e.filtered[start:]
}

// filterSpan filters all but the first pixel of span, and may spill into the rest of out.
func filterSpan(out, span, above []byte, l layout) {
	if size := len(span) - l.held; size%wordSize != 0 {
		var padded [2][spanSize + wordSize]byte
		copy(padded[0][:], span)
		copy(padded[1][:], above)
		end := len(span) + wordSize - size%wordSize
		subtractPaeth(out, padded[0][:end], padded[1][:end], l.held)
	} else {
		subtractPaeth(out, span, above, l.held)
	}
	if l.written < l.held {
		dropAlpha(out, len(span)-l.held)
	}
}

// dropAlpha packs the first size bytes from four a pixel to three.
func dropAlpha(pixels []byte, size int) {
	for from, to := 0, 0; from < size; from, to = from+8, to+6 {
		pair := binary.LittleEndian.Uint64(pixels[from:])
		binary.LittleEndian.PutUint64(pixels[to:], pair&0xffffff|pair>>32<<24)
	}
}
