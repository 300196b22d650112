package crate

import (
	"cmp"
	"encoding/binary"
)

var little = binary.LittleEndian

// cursor reads from a place in the file. After a fault, which err keeps, it gives zeros and empty lists.
type cursor struct {
	*crate
	at  uint64
	err error
}

func (r *cursor) broken(format string, args ...any) {
	if r.err == nil {
		r.err = r.file.Errorf(0, "the file is broken: "+format, args...)
	}
}

// holds reports whether so many items follow, and records a fault if not.
func (r *cursor) holds(count, size uint64) bool {
	if length := uint64(len(r.data)); r.err == nil && (r.at > length || count > (length-r.at)/size) {
		r.err = r.file.Errorf(0, "the file is cut off or broken: data at byte %d runs past its end", r.at)
	}
	return r.err == nil
}

func (r *cursor) bytes(count uint64) []byte {
	if !r.holds(count, 1) {
		return nil
	}
	r.at += count
	return r.data[r.at-count : r.at]
}

// unsigned reads a number of up to eight bytes.
func (r *cursor) unsigned(size uint64) uint64 {
	var word [8]byte
	copy(word[:], r.bytes(size))
	return little.Uint64(word[:])
}

func (r *cursor) uint32() uint32 { return uint32(r.unsigned(4)) }
func (r *cursor) uint64() uint64 { return r.unsigned(8) }

// count reads the length of a list whose items take at least size bytes each.
func (r *cursor) count(size uint64) int {
	const bytesPerItem = 32
	count := r.uint64()
	if !r.holds(count, size) || !r.spend(count, bytesPerItem) {
		return 0
	}
	return int(count)
}

// jump follows an offset that counts from its own place.
func (r *cursor) jump() {
	from := r.at
	r.at = from + r.uint64()
}

// spend accounts for items that are about to be made, and reports whether all is well.
func (r *cursor) spend(count, size uint64) bool {
	// Data grows this much when it is unpacked in the ordinary way, so that a plain file may be of any size.
	const usualGrowth = 8
	if r.err != nil {
		return false
	}
	bytes := int64(min(count, 1<<40) * size)
	r.err = r.loader.CheckBytes(r.file, r.spent.Add(bytes)-usualGrowth*int64(len(r.data)))
	if bytes > 1<<20 {
		r.err = cmp.Or(r.err, r.loader.CheckMemory(r.file, "its tables and arrays", bytes), r.loader.Team.Err())
	}
	return r.err == nil
}

// entry returns one of a table's entries.
func entry[T any](r *cursor, table []T, what string, index uint32) (found T) {
	if uint64(index) >= uint64(len(table)) {
		r.broken("it refers to %s %d, and has %d", what, index, len(table))
		return found
	}
	return table[index]
}

func (r *cursor) token(index uint32) string { return entry(r, r.tokens, "token", index) }

func (r *cursor) string(index uint32) string {
	return r.token(uint32(entry(r, r.strings, "string", index)))
}
