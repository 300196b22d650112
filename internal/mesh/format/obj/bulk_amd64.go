//go:build !purego

package obj

// scanVertices reads ordinary v, vt and vn lines from text[at] on, until the batch is full or it gets to
// text[last]. It returns the start of the first line that it left, and how many it read.
// An ordinary number has up to 15 digits, and may have a minus sign, a point, and an exponent as C prints it.
//
//go:noescape
func scanVertices(b *vertexBatch, text *byte, at, last int) (end, lines int)

// scanFaces is scanVertices for f lines, whose indices have up to eight characters. It leaves b.indices alone.
//
//go:noescape
func scanFaces(b *faceBatch, text *byte, at, last int) (end, lines, corners int)

// convertTails works out n indices, rounded up to a multiple of eight.
//
//go:noescape
func convertTails(indices *uint32, tails *uint64, n int)

// matchVertices is scanVertices for lines that fit a pattern.
//
//go:noescape
func matchVertices(b *vertexBatch, p *pattern, text *byte, at, last int) (end, lines int)

// matchFaces is the same for f lines. It fills in b.indices, and not b.tails.
//
//go:noescape
func matchFaces(b *faceBatch, p *pattern, text *byte, at, last int) (end, lines int)

// numberTables is what scanVertices looks up.
//
//nolint:unused // only the assembly reads it
type numberTables struct {
	// The 16 bytes from leading[n] on are -1, except for the last n.
	leading [32]int8
	places  [16]int8
	// divisors holds each power of ten that is exact in a float64, and its negative.
	divisors [23][2]float64
}

//nolint:unused // only the assembly reads it
var tables = numberTables{
	leading: [32]int8{-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1},
	places:  [16]int8{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
	divisors: [23][2]float64{
		{1e0, -1e0}, {1e1, -1e1}, {1e2, -1e2}, {1e3, -1e3}, {1e4, -1e4}, {1e5, -1e5}, {1e6, -1e6}, {1e7, -1e7},
		{1e8, -1e8}, {1e9, -1e9}, {1e10, -1e10}, {1e11, -1e11}, {1e12, -1e12}, {1e13, -1e13}, {1e14, -1e14},
		{1e15, -1e15}, {1e16, -1e16}, {1e17, -1e17}, {1e18, -1e18}, {1e19, -1e19}, {1e20, -1e20}, {1e21, -1e21},
		{1e22, -1e22},
	},
}
