package raster

import (
	"iter"

	"softrender/internal/bigslice"
	"softrender/internal/kernel"
)

const (
	blockEntries = 32 // small, since every list that is in use has one block partly empty
	slabEntries  = 1 << 15
)

type slab struct {
	entries [slabEntries]kernel.Entry
	// before holds, for each block, where its list ended when the block was added.
	before [slabEntries / blockEntries]uint32
}

// lists are many lists of entries that grow in shared slabs, so that memory follows the total
// and is never copied.
type lists struct {
	// ends holds the position after each list's last entry, or 0 for an empty list.
	ends  []uint32
	slabs []*slab
	used  uint32
}

func (l *lists) reset(count int) {
	l.ends = bigslice.Reuse(l.ends, count)
	clear(l.ends)
	l.used = 0
}

// add appends an entry. It takes the words one by one because Go passes an array through memory,
// and reading it back whole stalls until the four stores have landed.
func (l *lists) add(list int, a, b, c, d uint32) {
	end := l.ends[list]
	if end%blockEntries == 0 {
		end = l.addBlock(end)
	}
	l.ends[list] = end + 1
	entry := &l.slabs[end/slabEntries].entries[end%slabEntries]
	entry[0], entry[1], entry[2], entry[3] = a, b, c, d
}

func (l *lists) addBlock(before uint32) (start uint32) {
	start = l.used
	l.used += blockEntries
	if int(start/slabEntries) == len(l.slabs) {
		l.slabs = append(l.slabs, &bigslice.Make[slab](1)[0])
	}
	l.slabs[start/slabEntries].before[start%slabEntries/blockEntries] = before
	return start
}

// blocks yields a list's entries, latest block first.
func (l *lists) blocks(list int) iter.Seq[[]kernel.Entry] {
	return func(yield func([]kernel.Entry) bool) {
		for end := l.ends[list]; end != 0; {
			s, last := l.slabs[(end-1)/slabEntries], (end-1)%slabEntries
			if end = s.before[last/blockEntries]; end != 0 {
				kernel.PrefetchAll(l.slabs[(end-1)/slabEntries].entries[(end-1)%slabEntries+1-blockEntries:][:blockEntries])
			}
			if !yield(s.entries[last/blockEntries*blockEntries : last+1]) {
				return
			}
		}
	}
}
