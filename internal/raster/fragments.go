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
	if f.plane.Least > other.plane.Most || other.plane.Least > f.plane.Most {
		return true
	}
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
	t.input.AlignX = -1
	t.consume = func(_ *Tile, count int) {
		for i := range count {
			list = t.appendFragments(list, i)
			if len(list) >= limit {
				list = shrink(list)
			}
		}
	}
	t.findLarge(layer)
	for _, triangle := range t.large {
		t.setUpLarge(triangle)
	}
	t.flush()
	t.setUpSmall(bin(layer))
	return list
}

// appendFragments walks the bounding box of triangle i of the setups. Each edge function's least and greatest value
// over a pixel's samples settle most pixels as wholly inside or outside; only the others are tested sample by
// sample. A bitwise or of values is negative if any of them is.
func (t *Tile) appendFragments(list []Fragment, i int) []Fragment {
	s, offsets := t.setups, t.grid.pattern.Offsets
	var atSample [kernel.MaxSamples][3]int32
	least := [3]int32{math.MaxInt32, math.MaxInt32, math.MaxInt32}
	most := [3]int32{math.MinInt32, math.MinInt32, math.MinInt32}
	for sample := range offsets {
		for edge := range 3 {
			value := s.EdgeAt(edge, i, &offsets[sample])
			atSample[sample][edge], least[edge], most[edge] = value, min(least[edge], value), max(most[edge], value)
		}
	}
	plane, all := s.Plane(i), uint16(1<<len(offsets)-1)
	a0, a1, a2 := s.Edges[0].A[i], s.Edges[1].A[i], s.Edges[2].A[i]
	for y := range s.Rows[i] {
		e0, e1, e2 := s.Edges[0].B[i]*y-a0, s.Edges[1].B[i]*y-a1, s.Edges[2].B[i]*y-a2
		for x := range s.Columns[i] {
			e0, e1, e2 = e0+a0, e1+a1, e2+a2
			if (most[0]+e0)|(most[1]+e1)|(most[2]+e2) < 0 {
				continue
			}
			mask := all
			if (least[0]+e0)|(least[1]+e1)|(least[2]+e2) < 0 {
				for sample := range offsets {
					at := &atSample[sample]
					mask &^= uint16(uint32((at[0]+e0)|(at[1]+e1)|(at[2]+e2)) >> 31 << sample)
				}
			}
			list = append(list, Fragment{})
			f := &list[len(list)-1]
			f.Pixel, f.Mask, f.Tag, f.plane = uint16(s.Corner[i]+y*kernel.TileWidth+x), mask, s.Tag[i], plane
			f.plane.FromX = plane.FromX + float32(x*kernel.Subpixels)
			f.plane.FromY = plane.FromY + float32(y*kernel.Subpixels)
			if t.stacked.Stacking == nil {
				t.dropHidden(f)
			} else {
				t.dropCovered(f)
			}
			if f.Mask == 0 {
				list = list[:len(list)-1]
			}
		}
	}
	return list
}

// dropHidden takes out of a fragment's mask the samples that lie behind what the cells hold. The triangle's nearest
// and farthest depth settle most of them, without working out the depth at the sample.
func (t *Tile) dropHidden(f *Fragment) {
	least, most := kernel.NewCell(f.plane.Least, f.Tag), kernel.NewCell(f.plane.Most, f.Tag)
	for sample, cell := range t.Samples(int(f.Pixel)) {
		if cell > least && (cell > most || cell > f.Cell(t.grid.pattern.Offsets[sample])) {
			f.Mask &^= 1 << sample
		}
	}
}
