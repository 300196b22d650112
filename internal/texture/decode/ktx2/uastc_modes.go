package ktx2

import (
	"math/bits"
	"strings"
	"sync"
)

// uastcMode is the layout of a block. The fields are in the order of what they describe.
type uastcMode struct {
	codeBits uint8
	// hintBits are for transcoding to other block formats.
	hintBits, patternBits uint8
	// partitions has, for each pattern, the subset of each texel as a digit.
	partitions []string
	dualPlane  bool

	subsets, channels int
	// An endpoint's value has a top digit in base radix, which is 1, 3 or 5, above endpointBits bits.
	radix                    uint32
	endpointBits, weightBits uint8
	// levels takes such a value to 0..255, and weights takes a weight to 0..64.
	levels  [256]uint8
	weights [32]uint8

	// solid marks the mode that holds just one colour.
	solid bool
}

// The sets of channels, by their number.
const greyAndAlpha, rgb, rgba = 2, 3, 4

// The partitions. Mode 7 has its own, which are BC7's of three subsets with two of them merged.
const (
	oneSubset  = "0000000000000000"
	twoSubsets = `
		0011001100110011 0001000100010001 1000100010001000 0001001100110111 1111111011101100 0011011101111111
		1110110010000000 1111111011001000 0000000000010011 1100100000000000 0000000101111111 1111111111101000
		1110100000000000 1111111100000000 0000111111111111 1111111111110000 1000111011111111 1111111101110001
		0111001100010000 0011000100000000 0000100011001110 1111111101110011 1000110011001110 0011000100010000
		1111011101110011 0110011001100110 1111000000001111 1010101010101010 1111000011110000 1001001101101100`
	threeSubsets = `
		0000000011221122 1111111100002222 1111000000002222 1111222200000000 1120112011201120 0112011201120112
		0211021102110211 2000200021112111 2012201220122012 1111000022221111 0022001100110022`
	mergedSubsets = `
		0000111100000000 0010001000100010 1100110010000000 0000000100110011 1111111100001111
		0100010001000100 0001001111111111 0111001100110011 1100000000111100 0111011100000000
		0000000011101110 1100000000001100 0111001100000000 0000000111111111 1111111111110110
		1100110011001000 1111111110001000 0011011011001000 1111011100000000`
)

// uastcModes gives the mode for each value of a block's first seven bits.
var uastcModes = sync.OnceValue(func() (byCode *[128]*uastcMode) {
	layouts := [...]struct {
		code, codeBits, hintBits uint8
		partitions               string
		planes, channels         int
		radix                    uint32
		endpointBits, weightBits uint8
	}{
		0:  {0x01, 4, 15, oneSubset, 1, rgb, 3, 6, 4},
		1:  {0x35, 6, 15, oneSubset, 1, rgb, 1, 8, 2},
		2:  {0x1d, 5, 15, twoSubsets, 1, rgb, 1, 4, 3},
		3:  {0x03, 5, 15, threeSubsets, 1, rgb, 3, 2, 2},
		4:  {0x13, 5, 15, twoSubsets, 1, rgb, 5, 3, 2},
		5:  {0x0b, 5, 15, oneSubset, 1, rgb, 1, 8, 3},
		6:  {0x1b, 5, 15, oneSubset, 2, rgb, 5, 5, 2},
		7:  {0x07, 5, 15, mergedSubsets, 1, rgb, 5, 3, 2},
		8:  {code: 0x17, codeBits: 5},
		9:  {0x0f, 5, 23, twoSubsets, 1, rgba, 1, 4, 2},
		10: {0x02, 3, 17, oneSubset, 1, rgba, 3, 4, 4},
		11: {0x00, 2, 17, oneSubset, 2, rgba, 3, 4, 2},
		12: {0x06, 3, 17, oneSubset, 1, rgba, 3, 6, 3},
		13: {0x1f, 5, 23, oneSubset, 2, rgba, 1, 8, 1},
		14: {0x0d, 5, 23, oneSubset, 1, rgba, 1, 8, 2},
		15: {0x05, 7, 23, oneSubset, 1, greyAndAlpha, 1, 8, 4},
		16: {0x15, 6, 23, twoSubsets, 1, greyAndAlpha, 1, 8, 2},
		17: {0x25, 6, 23, oneSubset, 2, greyAndAlpha, 1, 8, 2},
		18: {0x09, 4, 15, oneSubset, 1, rgb, 1, 5, 5},
		19: {code: 0x45, codeBits: 7}, // reserved
	}
	const solidMode = 8
	byCode = new([128]*uastcMode)
	for number, l := range layouts {
		m := &uastcMode{
			codeBits: l.codeBits, hintBits: l.hintBits, partitions: strings.Fields(l.partitions),
			channels: l.channels, radix: l.radix, endpointBits: l.endpointBits, weightBits: l.weightBits,
			dualPlane: l.planes == 2, solid: number == solidMode,
		}
		if m.channels > 0 {
			m.fillTables()
		}
		for start := int(l.code); start < len(byCode); start += 1 << l.codeBits {
			byCode[start] = m
		}
	}
	return byCode
})

func (m *uastcMode) fillTables() {
	m.patternBits = uint8(bits.Len(uint(len(m.partitions) - 1)))
	for _, digit := range m.partitions[0] {
		m.subsets = max(m.subsets, int(digit-'0')+1)
	}
	for value := range m.radix << m.endpointBits {
		m.levels[value] = unquantize(m.radix, m.endpointBits, value)
	}
	for weight := range uint32(1) << m.weightBits {
		if m.weights[weight] = replicate(weight, m.weightBits, 6); m.weights[weight] > 32 {
			m.weights[weight]++
		}
	}
}

// replicate widens a number by repeating its bits.
func replicate(value uint32, from, to uint8) uint8 {
	wide, size := value, from
	for ; size < to; size += from {
		wide = wide<<from | value
	}
	return uint8(wide >> (size - to))
}

// unquantize is ASTC's "Endpoint Unquantization". The lowest bit mirrors the level about the middle, the other bits
// are replicated into a coarse level of nine bits, and the digit adds fine steps.
func unquantize(radix uint32, size uint8, value uint32) uint8 {
	if radix == 1 {
		return replicate(value, size, 8)
	}
	digit, rest := value>>size, value&(1<<size-1)>>1
	var coarse, step uint32
	switch radix << size {
	case 12:
		coarse, step = rest*0b100010110, 93
	case 40:
		coarse, step = rest<<7|rest<<1|rest>>1, 26
	case 48:
		coarse, step = rest<<6|rest, 22
	case 160:
		coarse, step = rest<<5|rest>>3, 6
	case 192:
		coarse, step = rest<<4|rest>>4, 5
	}
	level := uint8((coarse + digit*step) >> 2)
	if value&1 == 1 {
		return 255 - level
	}
	return level
}
