package surface

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

const (
	// weldChunk is the number of positions in one piece of work, a multiple of 64.
	weldChunk = 1 << 15
	// recentBits sizes the cache of recent positions so that it stays in a core's first-level cache.
	recentBits = 12
)

// Weld merges positions of exactly equal value. It returns them in order of first use,
// and for each input position its index among them.
func Weld(team parallel.Team, positions [][3]float32) (unique [][3]float32, index []uint32) {
	index = firstUses(team, positions)

	// One bit marks each first use, so that its new index is the count of bits before it.
	marks := make([]uint64, (len(index)+63)/64)
	_ = team.Ranges(len(marks), weldChunk/64, func(_, from, to int) {
		for word := from; word < to; word++ {
			marks[word] = selfReferences(index[word*64:min(len(index), word*64+64)], uint32(word*64))
		}
	})
	before, count := make([]uint32, len(marks)), 0
	for word, mark := range marks {
		before[word] = uint32(count)
		count += bits.OnesCount64(mark)
	}

	unique = alloc.Make[[3]float32](count)
	_ = team.Ranges(len(index), weldChunk, func(_, from, to int) {
		for i, first := range index[from:to] {
			index[from+i] = before[first/64] + uint32(bits.OnesCount64(marks[first/64]&(1<<(first%64)-1)))
		}
		for word := from / 64; word*64 < to; word++ {
			for mark, next := marks[word], before[word]; mark != 0; mark, next = mark&(mark-1), next+1 {
				unique[next] = positions[word*64+bits.TrailingZeros64(mark)]
			}
		}
	})
	return unique, index
}

// selfReferences sets bit i where run[i] is start+i.
func selfReferences(run []uint32, start uint32) (mark uint64) {
	for i, first := range run {
		var bit uint64
		if first == start+uint32(i) {
			bit = 1
		}
		mark |= bit << (i & 63)
	}
	return mark
}

// firstUses returns, for each position, the lowest index that has the same value.
func firstUses(team parallel.Team, positions [][3]float32) []uint32 {
	w := welder{
		positions: positions,
		first:     alloc.Make[uint32](len(positions)),
		indexMask: uint32(1<<bits.Len(uint(len(positions))) - 1),
		// The hash is seeded at random, so that no file can be made to collide in it. The result is the same
		// for any seed.
		seeds: [2]uint64{rand.Uint64(), rand.Uint64()},
	}
	// Most repeats are close together. A small cache finds those, and leaves the large shared
	// table only the rest.
	fresh := make([][]uint32, (len(positions)+weldChunk-1)/weldChunk)
	var freshCount atomic.Int64
	_ = team.Ranges(len(positions), weldChunk, func(_, from, to int) {
		fresh[from/weldChunk] = w.matchRecent(from, to)
		freshCount.Add(int64(len(fresh[from/weldChunk])))
	})
	w.table = alloc.Make[atomic.Uint32](2*int(freshCount.Load()) + 1)
	slots := make([][]uint32, len(fresh))
	_ = team.Each(len(fresh), func(_, chunk int) {
		slots[chunk] = w.insertAll(fresh[chunk])
	})
	_ = team.Ranges(len(positions), weldChunk, func(_, from, to int) {
		for k, i := range fresh[from/weldChunk] {
			w.first[i] = w.table[slots[from/weldChunk][k]].Load()&w.indexMask - 1
		}
		// A repeat points to a fresh position of its own chunk, whose entry is now final.
		w.resolveRepeats(from, to)
	})
	return w.first
}

type welder struct {
	positions [][3]float32
	first     []uint32
	seeds     [2]uint64
	// table is open-addressed. A slot holds one more than the lowest index seen with its value,
	// and above indexMask some bits of the hash, which spare most comparisons of positions.
	table     []atomic.Uint32
	indexMask uint32
}

// key is a position's bits, with the two zeros made one.
type key struct {
	xy uint64
	z  uint32
}

func keyOf(p *[3]float32) key {
	return key{uint64(math.Float32bits(p[0]+0))<<32 | uint64(math.Float32bits(p[1]+0)), math.Float32bits(p[2] + 0)}
}

func (w *welder) hash(k key) uint64 {
	high, low := bits.Mul64(k.xy^w.seeds[0], uint64(k.z)^w.seeds[1])
	return (high ^ low) * 0x9e3779b97f4a7c15
}

// matchRecent points each position of a chunk at an equal one shortly before it.
// It returns the fresh positions, for which it found none.
func (w *welder) matchRecent(from, to int) []uint32 {
	type entry struct {
		xy      uint64
		z, next uint32 // next is one more than the index, so that zero is empty
	}
	var recent [1 << recentBits]entry
	var fresh [weldChunk]uint32
	count := 0
	first := w.first[from:to]
	for i := range first {
		k := keyOf(&w.positions[from+i])
		e := &recent[w.hash(k)>>(64-recentBits)]
		// Hits and misses alternate unpredictably, so this is written to compile without branches.
		next, missed := e.next, 0
		if (e.xy^k.xy)|uint64(e.z^k.z)|uint64((next-1)>>31) != 0 {
			next, missed = uint32(from+i+1), 1
		}
		*e = entry{k.xy, k.z, next}
		first[i] = next - 1
		fresh[count%weldChunk] = next - 1
		count += missed
	}
	return append([]uint32(nil), fresh[:count]...)
}

// insertAll enters positions in the table and returns the slot of each.
func (w *welder) insertAll(indices []uint32) []uint32 {
	slots := make([]uint32, len(indices))
	var entries [64]uint32
	for start := 0; start < len(indices); start += len(entries) {
		batch := indices[start:min(start+len(entries), len(indices))]
		for k, i := range batch {
			hash := w.hash(keyOf(&w.positions[i]))
			slots[start+k], entries[k] = uint32(hash>>32*uint64(len(w.table))>>32), uint32(hash)&^w.indexMask|(i+1)
		}
		// Plain loads can wait for many cache misses at once, and atomic swaps for only one. So the slots are
		// loaded first, to bring them into the cache.
		for _, slot := range slots[start : start+len(batch)] {
			w.table[slot].Load()
		}
		for k := range batch {
			slots[start+k] = w.insert(entries[k], slots[start+k])
		}
	}
	return slots
}

func (w *welder) insert(entry, slot uint32) uint32 {
	for {
		held := w.table[slot].Load()
		if held != 0 && (held^entry > w.indexMask || keyOf(&w.positions[held&w.indexMask-1]) != keyOf(&w.positions[entry&w.indexMask-1])) {
			if slot++; int(slot) == len(w.table) {
				slot = 0
			}
		} else if (held != 0 && held < entry) || w.table[slot].CompareAndSwap(held, entry) {
			return slot
		}
	}
}

func (w *welder) resolveRepeats(from, to int) {
	first := w.first[from:to]
	for i, earlier := range first {
		if at := int(earlier) - from; at >= 0 {
			first[i] = first[at]
		}
	}
}
