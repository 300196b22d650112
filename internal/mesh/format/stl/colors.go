package stl

import (
	"bytes"
	"slices"

	"softrender/internal/mesh/format/assemble"
)

// Two conventions put a 15-bit colour in a facet's attribute word, and read its top bit in opposite ways.
const topBit = 1 << 15

// facetColors returns each facet's colour from 0 to 255, or nil if the file announces none.
func facetColors(comment []byte, attributes []uint16) [][4]float32 {
	if _, whole, found := bytes.Cut(comment, []byte("COLOR=")); found && len(whole) >= 3 {
		return magicsColors(assemble.Color(float64(whole[0]), float64(whole[1]), float64(whole[2])), attributes)
	}
	return visCAMColors(attributes)
}

// magicsColors follows Materialise Magics: red is in the low bits, and a set top bit means the whole part's colour.
func magicsColors(whole [4]float32, attributes []uint16) [][4]float32 {
	// Words that are all zero were never filled in; they do not mean a black part.
	unused := !slices.ContainsFunc(attributes, func(word uint16) bool { return word != 0 })
	colors := make([][4]float32, len(attributes))
	for i, word := range attributes {
		if colors[i] = whole; word&topBit == 0 && !unused {
			colors[i] = assemble.Color(level(word), level(word>>5), level(word>>10))
		}
	}
	return colors
}

// visCAMColors follows VisCAM and SolidView: blue is in the low bits, and the top bit marks a colour.
// Nothing in the header announces them, so any other use of the word shows that it is not a colour.
func visCAMColors(attributes []uint16) [][4]float32 {
	const filler = 0xffff
	colored := false
	for _, word := range attributes {
		if word != 0 && word != filler {
			if colored = true; word&topBit == 0 {
				return nil
			}
		}
	}
	if !colored {
		return nil
	}
	colors := make([][4]float32, len(attributes))
	for i, word := range attributes {
		if word != 0 {
			colors[i] = assemble.Color(level(word>>10), level(word>>5), level(word))
		}
	}
	return colors
}

// level widens the low five bits to eight.
func level(bits uint16) float64 { return float64((bits&31*255 + 15) / 31) }
