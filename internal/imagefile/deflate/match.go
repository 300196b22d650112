package deflate

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"softrender/internal/sys/simd"
)

// The format's limits, in bytes.
const (
	shortestMatch, longestMatch = 3, 258
	longestOffset               = 1 << 15
)

// These were tuned on renders of scans, CAD parts and textured models. A literal pixel takes only
// a few bits, so shorter matches than those probed for make files larger as well as slower.
const (
	hashBits = 13
	// probeSize is the shortest repeat of earlier bytes; a run of one pixel needs two thirds of it.
	probeSize = 24
	// Where busyBytes of the first eight are not zero, literals are dear and three pixels suffice.
	busyBytes = 5
	// A run needs no offset bits, so a repeat must be runBonus longer to win, and ampleRun is never beaten.
	runBonus, ampleRun = 8, 64
	// After each missesPerStep probes in vain, one more pixel is passed over, up to longestStep.
	missesPerStep, longestStep = 4, 8
)

// The hash of a probe multiplies each of its three words by one of these.
const hashA, hashB, hashC = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0x165667b19e3779f9

// match is a run of literal bytes, and then a copy of earlier ones.
type match struct {
	literals       uint32
	length, offset uint16
}

// matcher cuts rows into literals and matches.
type matcher struct {
	data      []byte
	pixelSize int
	// busyMask keeps what three pixels take of a probe's second word.
	busyMask uint64
	// recent holds the last place at which each hash of probeSize bytes was seen.
	recent  [1 << hashBits]uint32
	matches []match
	// done is the end of the last match.
	done int
}

func load(data []byte, at int) uint64 { return binary.LittleEndian.Uint64(data[at : at+8]) }

func (m *matcher) find(rows []byte, rowSize, pixelSize int) []match {
	clear(m.recent[:])
	m.data, m.pixelSize, m.matches, m.done = rows, pixelSize, m.matches[:0], 0
	m.busyMask = 1<<(8*max(3*pixelSize-8, 0)) - 1
	// No match passes the end of its row: across the filter byte, a cheap run would become a repeat.
	for start := 0; start < len(rows); start += rowSize {
		m.searchRow(start+1+pixelSize, start+rowSize)
	}
	return m.matches
}

func (m *matcher) searchRow(at, end int) {
	data, pixelSize := m.data[:end], m.pixelSize
	for {
		var from int
		var isRun, isRepeat bool
		if simd.AVX2 {
			at, from, isRun, isRepeat = probeAVX2(m, at, end)
		} else {
			at, from, isRun, isRepeat = m.probe(at, end)
		}
		if !isRun && !isRepeat {
			return
		}
		length := m.takeBest(data, at, from, isRun, isRepeat)
		at += int(uint32(length+pixelSize-1)/uint32(pixelSize)) * pixelSize
	}
}

// probe goes from start to the next pixel that begins a run, or a repeat of the bytes at from.
// It reports neither if it gets to the end of the row.
func (m *matcher) probe(start, end int) (at, from int, isRun, isRepeat bool) {
	data, pixelSize, at := m.data[:end], m.pixelSize, start
	for misses := 0; at+probeSize <= end; misses++ {
		probe, before := data[at:][:probeSize], data[at-pixelSize:][:16]
		a, b, c := load(probe, 0), load(probe, 8), load(probe, 16)
		isRun := (load(before, 0)^a)|(load(before, 8)^b) == 0
		maskB, maskC := ^uint64(0), ^uint64(0)
		if nonzeroBytes(a) >= busyBytes {
			maskB, maskC = m.busyMask, 0
		}
		slot := &m.recent[(a*hashA+b&maskB*hashB+c&maskC*hashC)>>(64-hashBits)]
		from := int(*slot)
		*slot = uint32(at)
		earlier := data[from:][:probeSize]
		isRepeat := (load(earlier, 0)^a)|(load(earlier, 8)^b)&maskB|(load(earlier, 16)^c)&maskC == 0 && at-from <= longestOffset
		if isRun || isRepeat {
			return at, from, isRun, isRepeat
		}
		at += pixelSize * min(1+misses/missesPerStep, longestStep)
	}
	return at, 0, false, false
}

func nonzeroBytes(word uint64) uint64 {
	const lowBits, ones = 0x7f7f7f7f_7f7f7f7f, 0x01010101_01010101
	return ((word&lowBits + lowBits | word) >> 7 & ones) * ones >> 56
}

// takeBest records the run of one pixel or the repeat of the bytes at from, and returns its length.
func (m *matcher) takeBest(data []byte, at, from int, isRun, isRepeat bool) int {
	length, offset := 0, m.pixelSize
	if isRun {
		length = commonLength(data[at-m.pixelSize:], data[at:])
		if load(data, at) == 0 {
			offset = 1 // which reaches back over the first pixel too
		}
	}
	if isRepeat && length < ampleRun {
		// Each further match would pay for the offset again, where a run may well take over.
		limit := min(at+longestMatch/m.pixelSize*m.pixelSize, len(data))
		if repeat := commonLength(data[from:], data[at:limit]); !isRun || repeat > length+runBonus {
			length, offset = repeat, at-from
		}
	}
	m.add(at, length, offset)
	return length
}

// commonLength is how many bytes at the start of data are the same in earlier, which is longer.
func commonLength(earlier, data []byte) int {
	const block = 256
	n := 0
	for ; n+8 <= len(data); n += 8 {
		// What has gone on this long is background, and worth a vector comparison.
		if n == ampleRun {
			for n+block+8 <= len(data) && bytes.Equal(earlier[n:n+block], data[n:n+block]) {
				n += block
			}
		}
		if difference := load(earlier, n) ^ load(data, n); difference != 0 {
			return n + bits.TrailingZeros64(difference)/8
		}
	}
	for n < len(data) && earlier[n] == data[n] {
		n++
	}
	return n
}

// add records a match, after extending it back over what the probes passed by.
func (m *matcher) add(at, length, offset int) {
	for at > m.done && at > offset && m.data[at-1] == m.data[at-1-offset] {
		at, length = at-1, length+1
	}
	literals := uint32(at - m.done)
	m.done = at + length
	for ; length > longestMatch; literals = 0 {
		part := min(longestMatch, length-shortestMatch)
		m.matches = append(m.matches, match{literals, uint16(part), uint16(offset)})
		length -= part
	}
	m.matches = append(m.matches, match{literals, uint16(length), uint16(offset)})
}
