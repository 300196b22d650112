package raster

import (
	"math"

	"softrender/internal/kernel"
)

// Fragment is the part of a triangle that lies in one pixel, in front of what the cells hold.
type Fragment struct {
	Pixel uint16
	// Mask has a bit for each sample that the fragment covers.
	Mask  uint16
	Tag   int32
	plane kernel.Plane
}

// ID is the fragment's primitive number.
func (f *Fragment) ID() int32 { return ^f.Tag }

// Cell returns what the fragment would put in the cell of the sample at an offset from Offsets.
func (f *Fragment) Cell(offset [2]int32) uint64 {
	return kernel.NewCell(f.plane.At(offset[0]*16, offset[1]*16), f.Tag)
}

// Apart reports whether one of two fragments is the nearer throughout their pixel.
func (f *Fragment) Apart(other *Fragment) bool {
	least, most := f.plane.Range()
	otherLeast, otherMost := other.plane.Range()
	return least > otherMost || otherLeast > most
}

// Commit draws the samples of a fragment into the cells.
func (t *Tile) Commit(f *Fragment) {
	cells := t.Samples(int(f.Pixel))
	for sample, offset := range t.grid.pattern.Offsets {
		if f.Mask>>sample&1 != 0 {
			cells[sample] = max(cells[sample], f.Cell(offset))
		}
	}
}

// Fragments appends a layer's fragments to list, in no particular order. Whenever the list has
// reached limit, it is replaced by what shrink makes of it.
func (t *Tile) Fragments(layer Layer, list []Fragment, limit int, shrink func([]Fragment) []Fragment) []Fragment {
	t.input.AlignX, t.input.AlignY = -1, -1
	t.consume = func(count int) {
		for i := range count {
			if list = t.appendFragments(list, i); len(list) >= limit {
				list = shrink(list)
			}
		}
	}
	t.findLarge(layer)
	for _, triangle := range t.large {
		t.setUpLarge(triangle)
	}
	t.flush()
	t.setUpSmall(layer)
	return list
}

// appendFragments walks the box of triangle i of the setups.
func (t *Tile) appendFragments(list []Fragment, i int) []Fragment {
	s, offsets := t.setups, t.grid.pattern.Offsets
	var atSample [kernel.MaxSamples][3]int32
	least, most := [3]int32{math.MaxInt32, math.MaxInt32, math.MaxInt32}, [3]int32{math.MinInt32, math.MinInt32, math.MinInt32}
	for sample, offset := range offsets {
		for edge := range 3 {
			value := s.EdgeAt(edge, i, offset)
			atSample[sample][edge], least[edge], most[edge] = value, min(least[edge], value), max(most[edge], value)
		}
	}
	plane := s.Plane(i)
	for y := range s.Rows[i] {
		for x := range s.Columns[i] {
			step := func(edge int) int32 { return s.Edges[edge].A[i]*x + s.Edges[edge].B[i]*y }
			e0, e1, e2 := step(0), step(1), step(2)
			if (most[0]+e0)|(most[1]+e1)|(most[2]+e2) < 0 {
				continue
			}
			f := Fragment{Pixel: uint16(s.Corner[i] + y*kernel.TileWidth + x), Mask: 1<<len(offsets) - 1, Tag: s.Tag[i], plane: plane}
			f.plane.FromX += float32(x * kernel.Subpixels)
			f.plane.FromY += float32(y * kernel.Subpixels)
			if (least[0]+e0)|(least[1]+e1)|(least[2]+e2) < 0 {
				for sample, at := range atSample[:len(offsets)] {
					f.Mask &^= uint16(uint32((at[0]+e0)|(at[1]+e1)|(at[2]+e2)) >> 31 << sample)
				}
			}
			if t.dropHidden(&f); f.Mask != 0 {
				list = append(list, f)
			}
		}
	}
	return list
}

func (t *Tile) dropHidden(f *Fragment) {
	far, near := f.plane.Range()
	least, most := kernel.NewCell(far, f.Tag), kernel.NewCell(near, f.Tag)
	for sample, cell := range t.Samples(int(f.Pixel)) {
		if cell > least && (cell > most || cell > f.Cell(t.grid.pattern.Offsets[sample])) {
			f.Mask &^= 1 << sample
		}
	}
}
