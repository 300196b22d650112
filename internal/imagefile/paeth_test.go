package imagefile

import (
	"hash/adler32"
	"math/rand/v2"
	"testing"
)

// plainPaeth is the predictor as the PNG specification defines it.
func plainPaeth(left, up, corner int) int {
	distance := func(level int) int { return max(left+up-corner-level, level-(left+up-corner)) }
	switch {
	case distance(left) <= distance(up) && distance(left) <= distance(corner):
		return left
	case distance(up) <= distance(corner):
		return up
	default:
		return corner
	}
}

func TestPaethMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100000 {
		// The masks make ties and the ends of the range common.
		mask := [...]uint64{0xff, 0x07, 0x83, 0xf1}[i%4] * 0x01010101_01010101
		base := random.Uint64() & (uint64(i/4%2) - 1)
		left, up, corner := base^random.Uint64()&mask, base^random.Uint64()&mask, base^random.Uint64()&mask
		got := minus(base, paeth(left, up, corner))
		for shift := 0; shift < 64; shift += 8 {
			at := func(word uint64) int { return int(byte(word >> shift)) }
			if want := byte(at(base) - plainPaeth(at(left), at(up), at(corner))); byte(at(got)) != want {
				t.Fatalf("%d less paeth(%d, %d, %d) is %d, want %d", at(base), at(left), at(up), at(corner), at(got), want)
			}
		}
	}
}

func TestAdlerJoins(t *testing.T) {
	// The largest strip there can be, at its largest sum, and then some short ones.
	data := make([]byte, 8*(4*maxSide+1)+200)
	for i := range data {
		data[i] = 0xff - byte(i*max(200-len(data)+i, 0))
	}
	var sum adler
	for at, size := 0, len(data)-200; at < len(data); at, size = at+size, at%19+1 {
		size = min(size, len(data)-at)
		sum = sum.followedBy(adlerOf(data[at : at+size])).reduced()
		if got, want := sum.checksum(), adler32.Checksum(data[:at+size]); got != want {
			t.Fatalf("after %d bytes: %#x, want %#x", at+size, got, want)
		}
	}
}

// Rows of every length pass through the vector code, where there is any, and then through the words.
func TestRowsAreFilteredAndSummedByTheDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 2000 {
		pixelSize, size, mask := 1<<(i%3), wordSize*(1+i%33), [...]uint32{0xff, 0x07, 0x83, 0xf1}[i%4]
		row, above, out := make([]byte, pixelSize+size), make([]byte, pixelSize+size), make([]byte, size)
		for x := range row {
			row[x], above[x] = byte(random.Uint32()&mask), byte(random.Uint32()&mask)
		}
		subtractPaeth(out, row, above, pixelSize)
		for x, got := range out {
			if want := row[x+pixelSize] - byte(plainPaeth(int(row[x]), int(above[x+pixelSize]), int(above[x]))); got != want {
				t.Fatalf("byte %d of %d is %d, want %d", x, size, got, want)
			}
		}
		if got, want := adlerOf(row).checksum(), adler32.Checksum(row); got != want {
			t.Fatalf("the checksum of %d bytes is %#x, want %#x", len(row), got, want)
		}
	}
}
