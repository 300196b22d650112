// Package assemble turns the pieces that a reader parses in parallel into one finished mesh.
package assemble

import (
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Element is what pieces are made of. None of these holds a pointer, and all are aligned to 4 bytes.
type Element interface {
	uint32 | [2]uint32 | [3]uint32 | [2]float32 | [3]float32 | [4]float32 | Polygon
}

// Shelf is an arena for the parsed pieces of a file, which must wait somewhere until their total size is
// known. Its few large slabs cost far fewer page faults than an allocation for each piece would. It is safe
// for concurrent use.
type Shelf struct {
	mu   sync.Mutex
	free []uint32
	// slab is the size of the next slab, in words.
	slab int
}

// NewShelf returns a shelf for the pieces of a file of the given size.
func NewShelf(fileSize int64) *Shelf {
	const largestSlab = 32 << 20
	return &Shelf{slab: int(min(fileSize/2, largestSlab) / 4)}
}

// Keep returns a copy of piece on the shelf, so that its worker can reuse the original.
func Keep[T Element](s *Shelf, piece []T) []T {
	kept := Reserve(s, piece)
	copy(kept, piece)
	return slices.Clip(kept)
}

// Reserve returns the next room on the shelf for a copy of piece. Its capacity runs on to the end of its
// slab, for Adjoin, so it must not be appended to.
func Reserve[T Element](s *Shelf, piece []T) []T {
	if len(piece) == 0 {
		return nil
	}
	size := int(unsafe.Sizeof(piece[0])) / 4
	words := s.take(len(piece) * size)
	return unsafe.Slice((*T)(unsafe.Pointer(&words[0])), cap(words)/size)[:len(piece)]
}

func (s *Shelf) take(n int) []uint32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.free) < n {
		s.free = alloc.Make[uint32](max(n, s.slab))
	}
	words := s.free[:n]
	s.free = s.free[n:]
	return words
}

// Adjoin is Join without a copy, for pieces from Reserve. It reports false unless they already lie end to end.
func Adjoin[P any, T Element](pieces []P, field func(*P) []T) (joined []T, ok bool) {
	for i := range pieces {
		switch next, n := field(&pieces[i]), len(joined); {
		case len(next) == 0:
		case n == 0:
			joined = next
		case n+len(next) <= cap(joined) && &joined[:n+1][n] == &next[0]:
			joined = joined[:n+len(next)]
		default:
			return nil, false
		}
	}
	return slices.Clip(joined), true
}

// Starts returns where each piece begins when they are laid end to end, and last their total length.
func Starts[P any](pieces []P, length func(*P) int) []int {
	starts := make([]int, len(pieces)+1)
	for i := range pieces {
		starts[i+1] = starts[i] + length(&pieces[i])
	}
	return starts
}

// Join lays one field of every piece end to end.
// If the team is cancelled the result is incomplete, and the loader reports why.
func Join[P any, T Element](team parallel.Team, pieces []P, field func(*P) []T) []T {
	starts := Starts(pieces, func(p *P) int { return len(field(p)) })
	if starts[len(pieces)] == 0 {
		return nil
	}
	joined := alloc.Make[T](starts[len(pieces)])
	_ = team.Each(len(pieces), func(_, i int) { copy(joined[starts[i]:], field(&pieces[i])) })
	return joined
}

// AddTriangle appends to a list of corners.
func AddTriangle(list *[][3]uint32, a, b, c uint32) {
	t := alloc.Next(list)
	t[0], t[1], t[2] = a, b, c
}

// Pad extends values to length n with filler.
func Pad[T any](values []T, n int, filler T) []T {
	for len(values) < n {
		values = append(values, filler)
	}
	return values
}

// span is how many vertices or triangles make one piece of parallel work.
const span = 16 << 10

// Count returns how many of the values match.
func Count[T any](team parallel.Team, values []T, matches func(*T) bool) int {
	var total atomic.Int64
	_ = team.Ranges(len(values), span, func(_, from, to int) {
		n := 0
		for i := from; i < to; i++ {
			if matches(&values[i]) {
				n++
			}
		}
		total.Add(int64(n))
	})
	return int(total.Load())
}
