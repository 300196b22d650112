package deflate

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/sys/simd"
)

// roundTrip has the standard library inflate two joined copies, and returns the size of one.
// It also holds the assembly to the bytes of the portable code.
func roundTrip(t *testing.T, e *Encoder, rows []byte, rowSize, pixelSize int) int {
	t.Helper()
	stream := e.Append(e.Append(nil, rows, rowSize, pixelSize), rows, rowSize, pixelSize)
	was := simd.AVX2
	simd.AVX2 = false
	portable := e.Append(nil, rows, rowSize, pixelSize)
	if simd.AVX2 = was; !bytes.Equal(stream[:len(stream)/2], portable) {
		t.Fatalf("%d bytes in rows of %d: the assembly wrote other bytes than the portable code", len(rows), rowSize)
	}
	got, err := io.ReadAll(flate.NewReader(bytes.NewReader(append(stream, FinalBlock...))))
	if err != nil || !bytes.Equal(got, slices.Concat(rows, rows)) {
		t.Fatalf("%d bytes in rows of %d came back as %d: error %v", 2*len(rows), rowSize, len(got), err)
	}
	return len(stream) / 2
}

func TestRunsOfEveryLength(t *testing.T) {
	var e Encoder
	for size := 1; size < 800; size++ {
		if got := roundTrip(t, &e, make([]byte, size), size, 1+size%4); got > 32 {
			t.Fatalf("%d zeros took %d bytes", size, got)
		}
	}
}

func TestRepeatsAtEveryReach(t *testing.T) {
	var e Encoder
	random := rand.NewChaCha8([32]byte{})
	for _, offset := range []int{2, 5, 24, 25, 257, 1025, 24577, longestOffset, longestOffset + 1} {
		mark := make([]byte, min(offset, 400))
		_, _ = random.Read(mark)
		period := append(make([]byte, offset-len(mark)), mark...)
		row := bytes.Repeat(period, 3+2000/offset)
		if size := roundTrip(t, &e, row, len(row), 1); offset <= longestOffset && size > 3*400 {
			t.Errorf("repeats %d apart took %d bytes", offset, size)
		}
	}
}

// These rows are noise of every density, with runs and repeats of every length.
func TestMixedRows(t *testing.T) {
	var e Encoder
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		pixelSize := 1 + round%4
		rowSize := 1 + pixelSize*(1+random.IntN(600))
		rows := make([]byte, 8)
		for len(rows) < 30*rowSize {
			density := random.IntN(9)
			for range random.IntN(1 << random.IntN(11)) {
				if rows = append(rows, 0); random.IntN(8) < density {
					rows[len(rows)-1] = byte(random.ExpFloat64() * 4)
				}
			}
			offset := [2]int{pixelSize, 1 + random.IntN(len(rows))}[random.IntN(2)]
			for range random.IntN(80) {
				rows = append(rows, rows[len(rows)-offset])
			}
		}
		roundTrip(t, &e, rows[:30*rowSize], rowSize, pixelSize)
	}
}

// Counts that grow like Fibonacci's numbers give the deepest possible tree.
func TestCodesStayCompleteWithinTheLimit(t *testing.T) {
	for _, limit := range []int{longestHeaderCode, longestCode} {
		for used := range 31 {
			a := alphabet{size: offsetSymbols}
			for symbol, count, next := 0, uint32(1), uint32(2); symbol < used; symbol, count, next = symbol+1, next, count+next {
				a.counts[symbol] = count
			}
			a.assignCodes(limit)
			space := 0
			for symbol, c := range a.codes[:a.size] {
				if int(c.length) > limit || (symbol < used && (c.length == 0 || c.length > a.codes[max(symbol-1, 0)].length)) {
					t.Fatalf("%d symbols within %d bits: codes %v", used, limit, a.codes[:used])
				}
				if c.length > 0 {
					space += 1 << (limit - int(c.length))
				}
			}
			if space != 1<<limit {
				t.Errorf("%d symbols fill %d of %d codes", used, space, 1<<limit)
			}
		}
	}
}

func FuzzAppend(f *testing.F) {
	f.Add([]byte("one row, one row, one row, one row, one row, and an end"), uint8(3), uint8(0))
	f.Fuzz(func(t *testing.T, row []byte, repeats, pixelSize uint8) {
		if len(row) > 0 {
			roundTrip(t, new(Encoder), bytes.Repeat(row, int(repeats)), len(row), 1+int(pixelSize%4))
		}
	})
}
