// Package palette reduces a series of pictures to one set of 256 colours.
//
// A pixel's index depends only on its colour and its place, so whatever stands still in an
// animation stays still. All of it is integer arithmetic.
package palette

import (
	"encoding/binary"
	"math"

	"softrender/internal/sys/parallel"
)

// Transparent is the index of transparent pixels, in a palette that has any.
const Transparent = 0

// Census counts the colours of pictures. The zero value is empty and ready.
type Census struct {
	// table has an entry for every colour. Pages that no colour falls in are never touched.
	table []uint32
	// seen lists the colours in order of first appearance.
	seen        []uint32
	transparent bool
}

// split separates a pixel into its colour, with red lowest, and whether it shows.
func split(pixel []byte) (rgb uint32, shows bool) {
	word := binary.LittleEndian.Uint32(pixel)
	return word & 0xffffff, word>>31 != 0
}

// Add counts a row of pixels with straight alpha.
func (c *Census) Add(row []byte) {
	if c.table == nil {
		c.table = make([]uint32, 1<<24)
	}
	for ; len(row) >= 4; row = row[4:] {
		rgb, shows := split(row)
		if !shows {
			c.transparent = true
			continue
		}
		if c.table[rgb] == 0 {
			c.seen = append(c.seen, rgb)
		}
		c.table[rgb] = min(c.table[rgb], math.MaxUint32-1) + 1
	}
}

// Palette is a set of colours, and the way to show each counted colour with them.
type Palette struct {
	Colors         [256][3]byte
	HasTransparent bool
	// mixes holds, from its lowest byte: the nearest index, a second one, and that one's share of 64.
	mixes []uint32
}

// Palette chooses the colours, and leaves the census empty. If few enough were counted, it has them all.
func (c *Census) Palette(team parallel.Team) *Palette {
	p := &Palette{HasTransparent: c.transparent, mixes: c.table}
	first := 0
	if p.HasTransparent {
		first = Transparent + 1
	}
	samples := make([]sample, len(c.seen))
	for i, rgb := range c.seen {
		samples[i] = sample{[3]byte{byte(rgb), byte(rgb >> 8), byte(rgb >> 16)}, c.table[rgb]}
	}
	*c = Census{}

	chosen := choose(team, samples, len(p.Colors)-first)
	for i, center := range chosen {
		p.Colors[first+i] = [3]byte{byte(center[0]), byte(center[1]), byte(center[2])}
	}
	_ = team.Ranges(len(samples), sampleChunk, func(_, from, to int) {
		for _, s := range samples[from:to] {
			near, far, share := chosen.mix(s.color())
			p.mixes[int(s.rgb[0])|int(s.rgb[1])<<8|int(s.rgb[2])<<16] = uint32(first + near | (first+far)<<8 | share<<16)
		}
	})
	return p
}

// Dither gives the indices for row y of a picture that the census counted.
func (p *Palette) Dither(indices, row []byte, y int) {
	var thresholds [8]uint32
	for x := range thresholds {
		thresholds[x] = bayer(x, y)
	}
	for x := range indices {
		rgb, shows := split(row[4*x:])
		switch mix := p.mixes[rgb]; {
		case !shows:
			indices[x] = Transparent
		case mix>>16 > thresholds[x%8]:
			indices[x] = byte(mix >> 8)
		default:
			indices[x] = byte(mix)
		}
	}
}

// bayer is the 8x8 ordered-dither matrix, from 0 to 63.
func bayer(x, y int) (threshold uint32) {
	for bit := range 3 {
		threshold = threshold<<2 | uint32((x^y)>>bit&1<<1|y>>bit&1)
	}
	return threshold
}
