package laxjpeg

import (
	"image"
	"io"
	"slices"
)

// scan is one pass over the image. It brings the coefficients from first to last, without their lowest shift bits.
// One that refines adds a single bit to those that an earlier scan brought.
type scan struct {
	bitReader
	members            []member
	first, last, shift int
	refines            bool
	progressive        bool
	// finished counts the coming blocks that have no new coefficient.
	finished int
}

// member is a component's share in a scan.
type member struct {
	*component
	dc, ac *huffman
	// latest is the last block's first coefficient, from which the next one's is a difference.
	latest int
}

func (d *decoder) readScan(content []byte) error {
	d.scans++
	if len(content) == 0 || content[0] == 0 || len(content) < 4+2*int(content[0]) || d.scans > maxScans {
		return errDamaged
	}
	s := scan{last: 63, progressive: d.progressive}
	for fields := range slices.Chunk(content[1:][:2*int(content[0])], 2) {
		c := d.unclaimed(fields[0], s.members)
		dc, ac := d.huffman[0][fields[1]>>4%4], d.huffman[1][fields[1]%4]
		if c == nil {
			return errDamaged
		}
		if c.blocks == nil {
			c.blocks = make([][64]int16, d.units.X*d.units.Y*c.sampling.X*c.sampling.Y)
		}
		c.scanned, s.members = true, append(s.members, member{component: c, dc: dc, ac: ac})
	}
	if band := content[1+2*len(s.members):]; d.progressive {
		s.first, s.last, s.refines, s.shift = int(band[0]), int(min(band[1], 63)), band[2]>>4 != 0, int(band[2]&15)
	}
	return d.runScan(&s)
}

// unclaimed finds a component by its name, which some writers give to several.
func (d *decoder) unclaimed(id byte, members []member) *component {
	for i := range d.components {
		c := &d.components[i]
		if c.id == id && !slices.ContainsFunc(members, func(m member) bool { return m.component == c }) {
			return c
		}
	}
	return nil
}

func (d *decoder) runScan(s *scan) error {
	// A scan of one component goes block by block, and covers no more than that component's own size.
	units, alone := d.units, len(s.members) == 1
	if alone {
		size := d.sizeOf(s.members[0].component)
		units = image.Pt(ceilDiv(size.X, 8), ceilDiv(size.Y, 8))
	}
	s.data = d.data
	for unit := range units.X * units.Y {
		if d.interval > 0 && unit > 0 && unit%d.interval == 0 {
			d.restart(s)
		}
		for i := range s.members {
			m := &s.members[i]
			span, stride := m.sampling, d.units.X*m.sampling.X
			if alone {
				span = image.Pt(1, 1)
			}
			for k := range span.X * span.Y {
				s.readBlock(m, &m.blocks[(unit/units.X*span.Y+k/span.X)*stride+unit%units.X*span.X+k%span.X])
			}
		}
		if s.ended {
			return io.ErrUnexpectedEOF
		}
		if s.damaged {
			return errDamaged
		}
	}
	d.data = s.data
	return nil
}

// restart goes on after the next marker, whatever its number.
func (d *decoder) restart(s *scan) {
	d.data = s.data
	marker := d.nextMarker()
	s.bitReader, s.finished = bitReader{data: d.data, damaged: marker&^7 != firstRestart}, 0
	for i := range s.members {
		s.members[i].latest = 0
	}
}

func (s *scan) readBlock(m *member, block *[64]int16) {
	switch {
	case s.first > 0:
	case s.refines:
		block[0] |= int16(s.bit() << s.shift)
	default:
		m.latest += s.signed(s.symbol(m.dc) & 15)
		block[0] = int16(m.latest << s.shift)
	}
	k := max(s.first, 1)
	// Each symbol is a run of zeros and the size of the value after them. Without a value, a run of 15 is 16 zeros,
	// and any other ends the block and, in a progressive scan, some blocks after it.
	for ; k <= s.last && s.finished == 0; k++ {
		symbol := s.symbol(m.ac)
		run, size := symbol>>4, symbol&15
		if size == 0 && run < 15 {
			s.finished = 1
			if s.progressive {
				s.finished = 1<<run + s.bits(run)
			}
			break
		}
		value := s.signed(size) << s.shift
		if s.refines {
			k = s.refine(block, k, run)
		} else {
			k += run
		}
		if k <= s.last && size > 0 {
			block[k] = int16(value)
		}
	}
	if s.finished > 0 {
		s.finished--
		if s.refines {
			s.refine(block, k, len(block))
		}
	}
}

// refine passes so many zero coefficients from k on and returns the place of the next. Each other one that it meets
// gains a bit.
func (s *scan) refine(block *[64]int16, k, zeros int) int {
	for ; k <= s.last; k++ {
		switch {
		case block[k] > 0:
			block[k] += int16(s.bit() << s.shift)
		case block[k] < 0:
			block[k] -= int16(s.bit() << s.shift)
		case zeros == 0:
			return k
		default:
			zeros--
		}
	}
	return k
}
