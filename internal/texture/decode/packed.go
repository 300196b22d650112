package decode

import "math/bits"

// packing describes uncompressed little-endian pixels, as BMP and TGA store them.
type packing struct {
	bits int
	// palette, if there is one, has an entry for every value of the bits.
	palette []texel
	// masks pick red, green, blue and alpha otherwise. Without an alpha mask, pixels are opaque.
	masks [4]uint32
}

var (
	masks555  = [4]uint32{0x7c00, 0x3e0, 0x1f, 0}
	masks888  = [4]uint32{0xff0000, 0xff00, 0xff, 0}
	masks8888 = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
)

// unpack fills row from the pixels at the start of src.
func (p *packing) unpack(row, src []byte) {
	width := len(row) / 4
	switch {
	case p.bits == 24 && p.masks == masks888:
		for x := range width {
			s := src[3*x:][:3]
			rgba(s[2], s[1], s[0], 0xff).put(row, x)
		}
	case p.bits == 32 && p.masks == masks8888:
		for x := range width {
			s := src[4*x:][:4]
			rgba(s[2], s[1], s[0], s[3]).put(row, x)
		}
	case p.palette != nil:
		for x := range width {
			p.palette[p.value(src, x)].put(row, x)
		}
	default:
		for x := range width {
			p.fromMasks(p.value(src, x)).put(row, x)
		}
	}
}

// value returns the bits of pixel x. Pixels smaller than a byte start at its high end.
func (p *packing) value(src []byte, x int) (value uint32) {
	if p.bits < 8 {
		return uint32(src[x*p.bits/8]) >> (8 - p.bits - x*p.bits%8) & (1<<p.bits - 1)
	}
	for i, b := range src[x*p.bits/8:][:p.bits/8] {
		value |= uint32(b) << (8 * i)
	}
	return value
}

func (p *packing) fromMasks(value uint32) (t texel) {
	for channel, mask := range p.masks {
		if shift := bits.TrailingZeros32(mask); mask != 0 {
			top := uint64(mask >> shift)
			t |= texel((uint64(value&mask>>shift)*0xff+top/2)/top) << (8 * channel)
		}
	}
	if p.masks[3] == 0 {
		t |= opaque
	}
	return t
}

// readPalette unpacks count entries into a palette for indices of indexBits, from index first on.
// The other entries are black.
func readPalette(entries *packing, src []byte, first, count, indexBits int) []texel {
	palette := make([]texel, 1<<indexBits)
	for i := range palette {
		palette[i] = opaque
		if i >= first && i-first < count {
			palette[i] = entries.fromMasks(entries.value(src, i-first))
		}
	}
	return palette
}
