package texture

import (
	"iter"

	"softrender/internal/kernel"
)

type texel = [2]uint32

// word and setWord take a texel's four channels at once. Each is one load or store.
func word(t *texel) uint64 { return uint64(t[0]) | uint64(t[1])<<32 }

func setWord(t *texel, channels uint64) { t[0], t[1] = uint32(channels), uint32(channels>>32) }

// level is one picture of a chain, with its border, in the strips that kernel.TexelIndex describes.
//
// Each strip of a row lies in another page of memory, so going along whole rows is slow. Work is done in blocks
// instead, and within a block from left to right, a column or a strip at a time.
type level struct {
	texels        []texel
	width, height int
}

// A block's piece of each strip is a page long, and all of it fits in the second-level cache.
const blockWidth, blockHeight = 256, 64

// block is the columns from left up to right, in the rows from top up to bottom.
type block struct{ left, top, right, bottom int }

// blocks cuts some of a level's rows into blocks.
func (l level) blocks(top, bottom int) iter.Seq[block] {
	return func(yield func(block) bool) {
		for y := top; y < bottom; y += blockHeight {
			for x := 0; x < l.width; x += blockWidth {
				if !yield(block{x, y, min(x+blockWidth, l.width), min(y+blockHeight, bottom)}) {
					return
				}
			}
		}
	}
}

// levelsOf returns the levels of a chain.
func levelsOf(t *kernel.Texture) []level {
	levels := make([]level, int(t.LastLevel)+1)
	for i := range levels {
		levels[i] = level{t.Texels[t.Starts[i]:], int(t.Sizes[i] & 0xffff), int(t.Sizes[i] >> 16)}
	}
	return levels
}

// size is how many texels the level's strips hold.
func (l level) size() int {
	return ((l.width+1)/kernel.StripStep + 1) * (l.height + 2) * kernel.StripWidth
}

// column is a level's texels from the top of one column on.
type column []texel

// column returns one; -1 and the width are the border's.
func (l level) column(x int) column {
	return l.texels[kernel.TexelIndex(int32(x+1), 0, int32(l.height)):]
}

// at returns a column's texel; -1 and the height are the border's.
func (c column) at(y int) *texel { return &c[(y+1)*kernel.StripWidth] }

// across returns a column's texel and those to its right, which must lie in its strip.
func (c column) across(y, count int) []texel { return c[(y+1)*kernel.StripWidth:][:count] }

// nextStrip returns the first column after x that starts a strip.
func nextStrip(x int) int { return x + kernel.StripStep - (x+1)%kernel.StripStep }

// beyond returns the columns or rows that go in the border: the opposite edge round a side that repeats, and the
// edge itself round any other.
func beyond(wrap Wrap, size int) (before, after int) {
	if wrap == Repeat {
		return size - 1, 0
	}
	return 0, size - 1
}

func copyColumn(to, from column, b block) {
	for y := b.top; y < b.bottom; y++ {
		*to.at(y) = *from.at(y)
	}
}

// joinStrips copies each of a block's columns that starts a strip to the end of the strip before.
func (l level) joinStrips(b block) {
	for x := nextStrip(b.left - 1); x < b.right; x += kernel.StripStep {
		copyColumn(l.column(x - 1)[1:], l.column(x), b)
	}
}

// addBorder finishes a level whose strips are joined.
func (l level) addBorder(layout Layout) {
	left, right := beyond(layout.WrapU, l.width)
	side := block{l.width, 0, l.width + 1, l.height}
	copyColumn(l.column(-1), l.column(left), side)
	copyColumn(l.column(l.width), l.column(right), side)
	l.joinStrips(side)
	above, below := beyond(layout.WrapV, l.height)
	for x := -1; x <= l.width; x += kernel.StripStep {
		strip := l.column(x)
		copy(strip.across(-1, kernel.StripWidth), strip.across(above, kernel.StripWidth))
		copy(strip.across(l.height, kernel.StripWidth), strip.across(below, kernel.StripWidth))
	}
}
