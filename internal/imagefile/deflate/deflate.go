// Package deflate compresses filtered rows of pixels into the deflate format (RFC 1951).
//
// A general compressor looks for short matches at every byte. This one looks for long ones where
// a pixel starts, which on renders is both faster and tighter. It uses integers alone, and its
// assembly takes the same steps as its Go, so its output is the same on every processor.
package deflate

// Encoder holds the working memory for one goroutine. The zero value is ready to use.
type Encoder struct {
	matcher  matcher
	literals alphabet // with the lengths of matches and the end of the block
	offsets  alphabet
	header   alphabet
	table    literalTable
}

// FinalBlock is the empty block that ends a stream.
const FinalBlock = "\x03\x00"

// Append compresses rows and appends them to dst as blocks that refer to nothing before them and
// end on a byte boundary, so that the results of separate calls can be joined.
// Each row is one filter byte and then pixels; rowSize and pixelSize are in bytes.
func (e *Encoder) Append(dst, rows []byte, rowSize, pixelSize int) []byte {
	matches := e.matcher.find(rows, rowSize, pixelSize)
	e.countSymbols(rows, matches)
	e.literals.assignCodes(longestCode)
	e.offsets.assignCodes(longestCode)

	const longestHeader, mostExtraBits = 600, 5 + 13
	w := newBitWriter(dst, longestHeader+(e.literals.totalBits()+e.offsets.totalBits()+mostExtraBits*len(matches))/8)
	w = e.writeHeader(w)
	w = e.writeSymbols(w, rows, matches)
	// An empty stored block brings the stream to a byte boundary.
	return append(w.put(0, 3).bytes(), 0, 0, 0xff, 0xff)
}

func (e *Encoder) countSymbols(data []byte, matches []match) {
	e.literals.reset(literalSymbols)
	e.offsets.reset(offsetSymbols)
	var bytes tally
	for _, m := range matches {
		if m.literals > 0 {
			bytes.add(data[:m.literals])
		}
		length, _, _ := lengthCode(uint32(m.length))
		offset, _, _ := offsetCode(uint32(m.offset))
		e.literals.counts[length]++
		e.offsets.counts[offset]++
		data = data[m.literals+uint32(m.length):]
	}
	bytes.add(data)
	for b := range 256 {
		e.literals.counts[b] = bytes[0][b] + bytes[1][b] + bytes[2][b] + bytes[3][b]
	}
	e.literals.counts[endOfBlock] = 1
}

// tally counts bytes in four tables, so that equal neighbours do not wait on one counter.
type tally [4][256]uint32

func (t *tally) add(data []byte) {
	at := 0
	for ; at <= len(data)-4; at += 4 {
		four := (*[4]byte)(data[at:])
		t[0][four[0]]++
		t[1][four[1]]++
		t[2][four[2]]++
		t[3][four[3]]++
	}
	for _, b := range data[at:] {
		t[0][b]++
	}
}
