package kernel

import (
	"math"
	"math/bits"
)

// Pattern is where a pixel's samples lie, and how the fill kernel walks over them.
type Pattern struct {
	// Offsets are in sixteenths of a pixel from its top-left corner.
	Offsets [][2]int32
	// BlockWidth and BlockHeight are the pixels that the kernel covers at once.
	// A box's left side must lie at a multiple of the width. Its last blocks may reach one row below the tile.
	BlockWidth, BlockHeight int32
	// Sweeps cover a block between them. There is more than one only where a pixel has
	// more samples than a register has lanes.
	Sweeps []Sweep
}

// Sample returns one of the pattern's samples.
func (p *Pattern) Sample(number int) Sample {
	return Sample{p.Offsets[number], int32(number), int32(len(p.Offsets))}
}

// Sweep assigns a block's samples to the lanes of a vector register, for one pass of the fill kernel.
//
// The kernel works out a 32-bit reversed Z in each lane, and interleaves those with the tag to make two registers
// of 64-bit cells. x86 interleaves within each 128 bits, so the first register gets lanes 0, 1, 4, 5... and the
// second lanes 2, 3, 6, 7... The samples are dealt to the lanes in that order, which makes each register's cells
// consecutive in memory.
type Sweep struct {
	X, Y                 [16]int32   // in sixteenths of a pixel
	SubpixelX, SubpixelY [16]float32 // the same in subpixels
	StepX, StepY         float32     // a block in subpixels
	// These are in bytes: the two registers' cells within a block, a pixel, a block, and a row of blocks.
	First, Second, Pixel, Block, BlockRow int64
	Width, Height, WidthBits, HeightBits  int64
}

// NewPattern lays the samples out for a kernel set with the given number of lanes.
func NewPattern(offsets [][2]int32, lanes int) *Pattern {
	pattern := &Pattern{Offsets: offsets, BlockWidth: 1, BlockHeight: 1}
	if lanes == 1 {
		return pattern
	}
	const cellBytes = 8
	samples, half := len(offsets), lanes/2
	second := half // the second register goes on within the pixel, or takes the next row
	if samples <= half {
		pattern.BlockWidth, pattern.BlockHeight, second = int32(half/samples), 2, TileWidth*samples
	}
	width, height := int64(pattern.BlockWidth), int64(pattern.BlockHeight)
	pixel := int64(samples * cellBytes)
	for first := 0; first < samples; first += lanes {
		sweep := Sweep{
			StepX: float32(width * Subpixels), StepY: float32(height * Subpixels),
			First: int64(first * cellBytes), Second: int64(second * cellBytes),
			Pixel: pixel, Block: width * pixel, BlockRow: height * TileWidth * pixel,
			Width: width, Height: height, WidthBits: int64(math.Ilogb(float64(width))), HeightBits: height - 1,
		}
		for lane := range lanes {
			cell := first + lane/4*2 + lane%2 + lane/2%2*second
			number, offset := int32(cell/samples), offsets[cell%samples]
			sweep.X[lane], sweep.Y[lane] = number%TileWidth*16+offset[0], number/TileWidth*16+offset[1]
			sweep.SubpixelX[lane], sweep.SubpixelY[lane] = float32(sweep.X[lane]*16), float32(sweep.Y[lane]*16)
		}
		pattern.Sweeps = append(pattern.Sweeps, sweep)
	}
	return pattern
}

// EdgeAt returns an edge function of triangle i at a sample of its box's first pixel, scaled so
// that it grows by A from pixel to pixel and by B from row to row. Inside, it is not negative.
func (s *Setups) EdgeAt(edge, i int, offset *[2]int32) int32 {
	e := &s.Edges[edge]
	return e.Coarse[i] + (e.Fine[i]+e.A[i]*offset[0]+e.B[i]*offset[1])>>4
}

// Plane is one triangle's reversed Z, as in Setups.
type Plane struct {
	ReversedZ, SlopeX, SlopeY, FromX, FromY, Least, Most float32
}

// Plane returns the reversed Z of triangle i.
func (s *Setups) Plane(i int) Plane {
	return Plane{s.ReversedZ[i], s.SlopeX[i], s.SlopeY[i], s.FromX[i], s.FromY[i], s.Least[i], s.Most[i]}
}

// At returns the reversed Z x, y subpixels from the corner.
func (p *Plane) At(x, y int32) float32 {
	row := p.ReversedZ + float32(p.SlopeY*(p.FromY+float32(y)))
	return lesser(greater(row+float32(p.SlopeX*(p.FromX+float32(x))), p.Least), p.Most)
}

// Range bounds the reversed Z within the pixel at the corner, by its values at two opposite corners of that pixel.
// Rounding never reverses an order, so no sample can fall outside the bounds.
func (p *Plane) Range() (least, most float32) {
	x, y := one(p.SlopeX > 0)*Subpixels, one(p.SlopeY > 0)*Subpixels
	return p.At(Subpixels-x, Subpixels-y), p.At(x, y)
}

// NewCell packs a positive reversed Z and a tag.
func NewCell(reversedZ float32, tag int32) uint64 {
	return uint64(math.Float32bits(reversedZ))<<32 | uint64(uint32(tag))
}

// CellReversedZ returns the reversed Z of a cell, which is 0 for the background.
func CellReversedZ(cell uint64) float32 { return math.Float32frombits(uint32(cell >> 32)) }

// CellID returns the primitive number of a cell, which is -1 for the background.
func CellID(cell uint64) int32 { return ^int32(cell) }

// square is the side of the pixels whose coverage fits in one word.
const square = 8

// fillPortable gathers each square's coverage as bits before it draws any, which saves
// a branch for each pixel that would predict badly.
func fillPortable(cells *Cells, s *Setups, pattern *Pattern, n int) {
	samples := len(pattern.Offsets)
	for i := range min(n, Batch) {
		for top := int32(0); top < s.Rows[i]; top += square {
			for left := int32(0); left < s.Columns[i]; left += square {
				for sample := range pattern.Offsets {
					offset := &pattern.Offsets[sample]
					first := int(s.Corner[i]+top*TileWidth+left)*samples + sample
					fromX := s.FromX[i] + float32(left*Subpixels+offset[0]*16)
					fromY := s.FromY[i] + float32(top*Subpixels+offset[1]*16)
					for inside := s.coverage(i, left, top, offset); inside != 0; inside &= inside - 1 {
						bit := uint(bits.TrailingZeros64(inside))
						x, y := bit%square, bit/square%square
						row := s.ReversedZ[i] + float32(s.SlopeY[i]*(fromY+squareSteps[y]))
						onPlane := row + float32(s.SlopeX[i]*(fromX+squareSteps[x]))
						reversedZ := lesser(greater(onPlane, s.Least[i]), s.Most[i])
						cell := &cells[(first+int(y*TileWidth+x)*samples)&(len(cells)-1)]
						*cell = max(*cell, NewCell(reversedZ, s.Tag[i]))
					}
				}
			}
		}
	}
}

var squareSteps = [square]float32{
	0, Subpixels, 2 * Subpixels, 3 * Subpixels, 4 * Subpixels, 5 * Subpixels, 6 * Subpixels, 7 * Subpixels,
}

// coverage has a bit for each pixel of a square in triangle i's box, row by row.
// It is set where the sample is inside.
func (s *Setups) coverage(i int, left, top int32, offset *[2]int32) (inside uint64) {
	columns, rows := min(s.Columns[i]-left, square), min(s.Rows[i]-top, square)
	// From the last pixel backwards, so that each bit is shifted in at the bottom.
	edges, x, y := &s.Edges, left+columns-1, top+rows-1
	a0, a1, a2 := edges[0].A[i], edges[1].A[i], edges[2].A[i]
	row0 := s.EdgeAt(0, i, offset) + a0*x + edges[0].B[i]*y
	row1 := s.EdgeAt(1, i, offset) + a1*x + edges[1].B[i]*y
	row2 := s.EdgeAt(2, i, offset) + a2*x + edges[2].B[i]*y
	for range rows {
		e0, e1, e2, row := row0, row1, row2, uint32(0)
		for range columns {
			row = row<<1 | uint32(^(e0|e1|e2))>>31
			e0, e1, e2 = e0-a0, e1-a1, e2-a2
		}
		inside = inside<<square | uint64(row)
		row0, row1, row2 = row0-edges[0].B[i], row1-edges[1].B[i], row2-edges[2].B[i]
	}
	return inside
}

func farthestPortable(cells *Cells, n int) uint64 {
	least := cells[0]
	for _, cell := range cells[:n] {
		least = min(least, cell)
	}
	return least
}
