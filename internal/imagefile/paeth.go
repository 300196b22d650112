package imagefile

import "encoding/binary"

// The functions here work on the eight bytes of a word at once, with no carry between them.

const highBits = 0x80808080_80808080

// subtractPaeth writes each byte of row, from the second pixel on, less its prediction.
func subtractPaeth(out, row, above []byte, pixelSize int) {
	here, up := row[pixelSize:], above[pixelSize:]
	for i := subtractPaethVectors(out, row, above, pixelSize); i < len(here); i += wordSize {
		word := func(data []byte) uint64 { return binary.LittleEndian.Uint64(data[i : i+wordSize]) }
		binary.LittleEndian.PutUint64(out[i:i+wordSize], minus(word(here), paeth(word(row), word(up), word(above))))
	}
}

// paeth picks whichever of left, up and corner is nearest to left + up - corner.
// That is the lower of left and up when corner is in the top third of the range between them or
// past it, the higher when corner is in the bottom third or past it, and otherwise corner itself.
func paeth(left, up, corner uint64) uint64 {
	if left == corner {
		return up
	}
	swap := (left ^ up) & spread(below(up, left))
	low, high := left^swap, up^swap
	// With corner held to the range, no byte of these differences borrows from the next.
	corner = choose(spread(below(corner, low)), low, choose(spread(below(high, corner)), high, corner))
	toLow, toHigh := corner-low, high-corner
	return choose(spread(below(half(toLow), toHigh)), choose(spread(below(half(toHigh), toLow)), corner, high), low)
}

// below sets the high bit of each byte in which a < b.
func below(a, b uint64) uint64 {
	return (b&^a | ^(a^b)&^((a|highBits)-b&^highBits)) & highBits
}

// spread fills each byte that has its high bit set, and no other.
func spread(flags uint64) uint64 { return flags<<1 - flags>>7 }

func choose(mask, set, unset uint64) uint64 { return unset ^ (set^unset)&mask }

func half(a uint64) uint64 { return a >> 1 &^ highBits }

func minus(a, b uint64) uint64 { return ((a | highBits) - b&^highBits) ^ (a^^b)&highBits }
