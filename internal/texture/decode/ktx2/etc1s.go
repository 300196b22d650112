package ktx2

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"io"
)

// An ETC1S block is an endpoint, which gives four shades of one colour, and a selector, which picks a shade for each
// texel. BasisLZ keeps a codebook of each for the whole file. An image is then one slice of indices into those for its
// colour, and a second, grey one for its alpha.
type codebooks struct {
	endpoints [][4]uint32
	// selectors have two bits for each texel.
	selectors []uint32
	sliceCodes
}

// globalHeader starts BasisLZ's global data. An imageEntry for each image follows, and then the sections.
type globalHeader struct {
	Endpoints, Selectors                                          uint16
	EndpointsLength, SelectorsLength, CodesLength, ExtendedLength uint32
}

// imageEntry places an image's slices within its level.
type imageEntry struct {
	Flags        uint32
	Color, Alpha struct{ Offset, Length uint32 }
}

func (f *file) decodeETC1S(level []byte) (*image.NRGBA, error) {
	books, entry, err := f.readGlobalData()
	if err != nil {
		return nil, err
	}
	color, err := books.readSlice(level, entry.Color.Offset, entry.Color.Length, blocksIn(f.size()))
	var alpha []blockIndices
	if err == nil && entry.Alpha.Length > 0 {
		alpha, err = books.readSlice(level, entry.Alpha.Offset, entry.Alpha.Length, blocksIn(f.size()))
	}
	if err != nil {
		return nil, err
	}
	return fromBlocks(f.size(), func(index int, texels *block) {
		books.paint(texels, color[index])
		if alpha != nil {
			var greys block
			books.paint(&greys, alpha[index])
			for i, grey := range greys {
				texels[i] = texels[i]&^opaque | grey>>8<<24
			}
		}
	}), nil
}

func (c *codebooks) paint(texels *block, b blockIndices) {
	shades, selector := &c.endpoints[b.endpoint], c.selectors[b.selector]
	for i := range texels {
		texels[i] = shades[selector&3]
		selector >>= 2
	}
}

// imageCount is a float because the header's counts could overflow any integer.
func (f *file) imageCount() float64 {
	var planes int64
	for level := range min(max(f.Levels, 1), 32) {
		planes += int64(max(f.Depth>>level, 1))
	}
	return float64(planes) * float64(max(f.Layers, 1)) * float64(max(f.Faces, 1))
}

// readGlobalData returns the codebooks and the first image's entry.
func (f *file) readGlobalData() (*codebooks, imageEntry, error) {
	const headerSize, entrySize = 20, 20
	var start struct {
		Header globalHeader
		First  imageEntry
	}
	data, err := section(f.data, f.GlobalData.Offset, f.GlobalData.Length)
	if err != nil || f.imageCount() > float64((len(data)-headerSize)/entrySize) {
		return nil, imageEntry{}, io.ErrUnexpectedEOF
	}
	if _, err := binary.Decode(data, binary.LittleEndian, &start); err != nil {
		return nil, imageEntry{}, err
	}
	h := &start.Header
	if h.Endpoints == 0 || h.Selectors == 0 {
		return nil, imageEntry{}, errors.New("its BasisLZ data has an empty codebook")
	}
	data = data[headerSize+entrySize*int(f.imageCount()):]
	nextSection := func(length uint32) *bitReader {
		part, err := section(data, 0, length)
		data = data[len(part):]
		return &bitReader{data: part, err: err}
	}
	endpoints := nextSection(h.EndpointsLength)
	selectors := nextSection(h.SelectorsLength)
	codes := nextSection(h.CodesLength)
	books := &codebooks{
		endpoints.readEndpoints(int(h.Endpoints)), selectors.readSelectors(int(h.Selectors)), codes.readSliceCodes(),
	}
	return books, start.First, cmp.Or(endpoints.err, selectors.err, codes.err)
}

// readEndpoints reads each 5-bit channel and each contrast as a step from the endpoint before.
func (r *bitReader) readEndpoints(count int) (endpoints [][4]uint32) {
	fromDark, fromMiddle, fromBright := r.readHuffman(), r.readHuffman(), r.readHuffman()
	contrastSteps := r.readHuffman()
	step := func(level int) int {
		code := fromMiddle
		if level < 10 {
			code = fromDark
		} else if level > 21 {
			code = fromBright
		}
		return (level + r.decode(code)) % 32
	}
	grey := r.read(1) == 1
	color, contrast := [3]int{16, 16, 16}, 0
	for len(endpoints) < count && r.err == nil {
		contrast = (contrast + r.decode(contrastSteps)) % 8
		if color[0] = step(color[0]); grey {
			color[1], color[2] = color[0], color[0]
		} else {
			color[1], color[2] = step(color[1]), step(color[2])
		}
		endpoints = append(endpoints, shadesOf(color, contrast))
	}
	return endpoints
}

// shadesOf adds each of ETC1's intensity modifiers to a colour, from the darkest to the brightest.
func shadesOf(color [3]int, contrast int) (shades [4]uint32) {
	small, large := [8]int{2, 5, 9, 13, 18, 24, 33, 47}[contrast], [8]int{8, 17, 29, 42, 60, 80, 106, 183}[contrast]
	for i, modifier := range [4]int{-large, -small, small, large} {
		shades[i] = opaque
		for k, level := range color {
			shades[i] |= uint32(min(max((level<<3|level>>2)+modifier, 0), 255)) << (8 * k)
		}
	}
	return shades
}

// readSelectors reads each row of texels plainly, or as its exclusive or with that of the selector before.
func (r *bitReader) readSelectors(count int) (selectors []uint32) {
	if r.read(2) != 0 {
		r.fail("needs a selector codebook from outside the file")
	}
	var changes *huffman
	if plain := r.read(1) == 1; !plain {
		changes = r.readHuffman()
	}
	var selector uint32
	for len(selectors) < count && r.err == nil {
		if changes == nil || len(selectors) == 0 {
			selector = r.peek()
			r.skip(32)
		} else {
			for row := range 4 {
				selector ^= uint32(byte(r.decode(changes))) << (8 * row)
			}
		}
		selectors = append(selectors, selector)
	}
	return selectors
}
