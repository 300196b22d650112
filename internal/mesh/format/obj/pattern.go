package obj

import (
	"bytes"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/simd"
)

// pattern is the form of one ordinary line. Most files have thousands of lines in a row that differ only in
// their digits and signs. AVX-512 checks such a line against the pattern and gathers all its numbers at once.
//
// A line is taken as runs of digits, each ended by a "stop": any other byte, except the sign of a vertex's
// number, which counts as a digit. A line fits if it has the pattern's stops, and digits before the same ones.
type pattern struct {
	// stops lists them up to the line's end. used has a bit for each, and is zero if there is no pattern.
	stops [64]byte
	used  uint64
	// The distance of each stop from the one before must be from least to least+slack.
	least, slack [64]byte
	// lanes names, in each byte of a word, the stop that ends the run which goes to that lane.
	lanes [16]uint64
	// count is how many numbers or corners a line has.
	count int
}

// follow learns from the line before the cursor, if that ended a batch long enough to suggest more of the kind.
func (p *pattern) follow(c *scan.Cursor, lines int) {
	const longBatch = 32
	if simd.AVX512 && lines >= longBatch {
		p.learn(c.Data[bytes.LastIndexByte(c.Data[:c.At-1], '\n')+1 : c.At])
	}
}

// learn takes the pattern of a line that was read in a batch, and so is sound.
// It leaves none unless that has at most four corners with plain indices, or four numbers like 1.25.
func (p *pattern) learn(line []byte) {
	*p = pattern{stops: [64]byte{line[0]}}
	if len(line) > len(p.stops) {
		return
	}
	isFace := line[0] == 'f'
	stop, previous, list := 0, 0, 0
	for at := 1; at < len(line); at++ {
		b := line[at]
		if b-'0' <= 9 || (b == '-' && line[at-1] == ' ' && !isFace) {
			continue
		}
		stop++
		p.stops[stop], p.least[stop] = b, 1
		if at > previous+1 {
			if line[previous] == ' ' {
				p.count, list = p.count+1, 0
			}
			// The lanes are in the order in which the assembly's packing leaves them.
			item, lane := p.count-1, 0
			switch {
			case p.count > 4 || line[previous] == '-':
				return
			case isFace:
				lane = item/2*8 + 2*list + item%2
			case line[previous] == ' ' && b == '.' && line[at+1]-'0' <= 9:
				lane = 4 + item
			case line[previous] == '.' && p.least[stop-1] > 1:
				lane = item
			default:
				return
			}
			p.lanes[lane], p.least[stop], p.slack[stop] = uint64(stop)*0x01010101_01010101, 2, 7 // one to eight digits
		}
		previous, list = at, list+1
	}
	p.used = 1<<(stop+1) - 1
}
