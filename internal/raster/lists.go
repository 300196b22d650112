package raster

import (
	"iter"
	"math"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
)

const (
	blockEntries = 32 // small, since every list that is in use has one block partly empty
	slabEntries  = 1 << 15
)

type slab struct {
	entries *[slabEntries]kernel.Entry
	// before holds, for each block, where its list ended when the block was added.
	before []uint32
}

type list struct {
	// end is the position after the last entry, or 0 for an empty list.
	end uint32
	// most is the bits of the small triangles' greatest reversed Z. Being positive, they order as the floats do.
	most uint32
}

// reach raises the list's greatest reversed Z to take in a new triangle's.
func (l *list) reach(reversedZ float32) { l.most = max(l.most, math.Float32bits(reversedZ)) }

func (l list) nearest() float32 { return math.Float32frombits(l.most) }
func (l *list) isFull() bool    { return l.end%blockEntries == 0 }

// lists are many lists of entries that grow in shared slabs, so that memory follows the total
// and is never copied.
type lists struct {
	all   []list
	slabs []slab
	used  uint32
}

func (l *lists) reset(count int) {
	l.all = alloc.Reuse(l.all, count)
	clear(l.all)
	l.used = 0
}

// add appends an entry. It takes the words one by one because Go passes an array through memory,
// and reading it back whole stalls until the four stores have landed.
func (l *lists) add(number int, a, b, c, d uint32) {
	to := &l.all[number]
	if to.isFull() {
		l.grow(to)
	}
	entry := l.next(to)
	entry[0], entry[1], entry[2], entry[3] = a, b, c, d
}

// next takes an entry from a list that is not full. Unlike add, it is small enough to inline.
func (l *lists) next(of *list) *kernel.Entry {
	of.end++
	return l.entry(of.end - 1)
}

func (l *lists) entry(at uint32) *kernel.Entry {
	return &l.slabs[at/slabEntries].entries[at%slabEntries]
}

// grow gives a list a new block.
func (l *lists) grow(to *list) {
	if int(l.used/slabEntries) == len(l.slabs) {
		entries := (*[slabEntries]kernel.Entry)(alloc.Make[kernel.Entry](slabEntries))
		l.slabs = append(l.slabs, slab{entries, make([]uint32, slabEntries/blockEntries)})
	}
	s, start := &l.slabs[l.used/slabEntries], l.used%slabEntries
	s.before[start/blockEntries], to.end = to.end, l.used
	l.used += blockEntries
	kernel.PrefetchAll(s.entries[start:])
}

// blocks yields a list's entries, latest block first.
func (l *lists) blocks(number int) iter.Seq[[]kernel.Entry] {
	return func(yield func([]kernel.Entry) bool) {
		for end := l.all[number].end; end != 0; {
			s, last := &l.slabs[(end-1)/slabEntries], (end-1)%slabEntries
			end = s.before[last/blockEntries]
			if end != 0 {
				earlier := l.slabs[(end-1)/slabEntries].entries
				kernel.PrefetchAll(earlier[(end-1)%slabEntries+1-blockEntries:][:blockEntries])
			}
			if !yield(s.entries[last/blockEntries*blockEntries : last+1]) {
				return
			}
		}
	}
}
