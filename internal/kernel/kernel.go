// Package kernel holds the inner loops of the vertex, raster and shading stages, and their data.
//
// Each kernel is described once in the gen module, which emits it as AVX2, AVX-512 and NEON assembly
// and as a portable Go twin that gives the same bits. A kernel works on n lanes: the first n
// elements of the columns that its parameters point at.
package kernel

//go:generate go run -C gen -tags kernelgen .

// Batch is the most lanes that most kernels take in one call: enough to hide the cost of the
// call, and few enough for a stage's columns to stay in the first-level cache.
const Batch = 256

// Spare is the room that an array needs after its last lane, since assembly works in whole registers.
const Spare = 16

// Floats is a column with one value for each lane.
type Floats [Batch + Spare]float32

// Ints is a column with one value for each lane.
type Ints [Batch + Spare]int32

// Row is one row of an affine matrix.
type Row [4]float32
