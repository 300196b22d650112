package crate

import (
	"github.com/pierrec/lz4/v4"

	"softrender/internal/sys/alloc"
)

// mostExpansion is the most that one byte of an LZ4 block can stand for.
const mostExpansion = 255

// decompress expands to at most limit bytes. The first byte counts the LZ4 blocks that follow, each after its
// size, or is 0 before a single block without one.
func (r *cursor) decompress(packed []byte, limit uint64) []byte {
	limit = min(limit, mostExpansion*uint64(len(packed)))
	if limit == 0 || !r.spend(limit, 1) {
		return nil
	}
	out, filled := alloc.Make[byte](int(limit)), 0
	blocks, rest := int(packed[0]), packed[1:]
	for range max(blocks, 1) {
		block := rest
		if blocks > 0 {
			if len(rest) < 4 || uint64(little.Uint32(rest)) > uint64(len(rest)-4) {
				r.broken("a compressed block before byte %d is cut off", r.at)
				return nil
			}
			end := 4 + int(little.Uint32(rest))
			block, rest = rest[4:end], rest[end:]
		}
		size, err := lz4.UncompressBlock(block, out[filled:])
		if err != nil {
			r.broken("the data before byte %d cannot be decompressed", r.at)
			return nil
		}
		filled += size
	}
	return out[:filled]
}

func (r *cursor) packedInts(count uint64) []int32 { return unpack[int32](r, count, 4) }

// unpack reads compressed integers of size bytes each.
//
// Each is stored as its difference from the one before. Once decompressed, the data has the commonest difference,
// then a two-bit code for each integer, and then the other differences. Code 0 stands for the commonest one, and
// codes 1 to 3 for one that takes a quarter, a half or all of the integer's size.
func unpack[T int32 | int64](r *cursor, count, size uint64) []T {
	packed := r.bytes(r.uint64())
	if count > 4*mostExpansion*uint64(len(packed)) {
		r.broken("a list before byte %d is shorter than its count", r.at)
	}
	if count == 0 || !r.spend(count, size) {
		return nil
	}
	header := size + (count+3)/4
	data := r.decompress(packed, header+count*size)
	if uint64(len(data)) < header {
		r.broken("a list before byte %d is shorter than its count", r.at)
		return nil
	}
	// With a table in place of branches, the irregular codes of a mesh's indices cost no mispredictions.
	lengths := [4]int{0, int(size / 4), int(size / 2), int(size)}
	common := [4]int64{signed(data, int(size))}
	values, codes, at := alloc.Make[T](int(count)), data[size:header], int(header)
	var value T
	for i := range values {
		code := codes[i/4] >> (i % 4 * 2) & 3
		length := lengths[code]
		if at+length > len(data) {
			r.broken("a list before byte %d is shorter than its count", r.at)
			return nil
		}
		value += T(common[code] + signed(data[at:], length))
		values[i], at = value, at+length
	}
	return values
}

// signed returns the integer in the first size bytes of data, which is 0 for a size of 0.
func signed(data []byte, size int) int64 {
	if len(data) < 8 {
		var padded [8]byte
		copy(padded[:], data)
		data = padded[:]
	}
	unused := uint(64 - 8*size)
	return int64(little.Uint64(data)<<unused) >> unused
}
