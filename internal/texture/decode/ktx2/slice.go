package ktx2

import "image"

// blockIndices is one block's entries in the codebooks.
type blockIndices struct{ endpoint, selector uint16 }

// sliceCodes is what all slices are coded with.
type sliceCodes struct {
	sourceCode, endpointCode, selectorCode, runCode *huffman
	historySize                                     int
}

func (r *bitReader) readSliceCodes() sliceCodes {
	return sliceCodes{r.readHuffman(), r.readHuffman(), r.readHuffman(), r.readHuffman(), r.read(13)}
}

// Where a block's endpoint comes from.
const (
	fromLeft = iota
	fromAbove
	fromAboveLeft
	fromStep
)

// sliceReader decodes one slice's blocks in reading order.
type sliceReader struct {
	bitReader
	*codebooks
	blocks []blockIndices
	width  int

	// sources has, for each square of 2x2 blocks in the current two rows, two bits for each block. lastSources was
	// read last, and serves sourcesRun more squares.
	sources     []byte
	lastSources byte
	sourcesRun  int

	// history holds recent selectors. New ones take turns in its second half, and one that is used again moves
	// halfway to the front. The one at the front serves selectorRun more blocks.
	history           []uint16
	turn, selectorRun int
}

// readSlice returns the indices of so many blocks across and down, all within the codebooks.
func (c *codebooks) readSlice(level []byte, offset, length uint32, size image.Point) ([]blockIndices, error) {
	data, err := section(level, offset, length)
	if err != nil {
		return nil, err
	}
	s := &sliceReader{
		bitReader: bitReader{data: data}, codebooks: c, width: size.X, sources: make([]byte, (size.X+1)/2),
		blocks:  make([]blockIndices, 0, min(size.X*size.Y, 8*len(data))),
		history: make([]uint16, c.historySize), turn: c.historySize / 2,
	}
	for y := 0; y < size.Y && s.err == nil; y++ {
		for x := range size.X {
			if x%2 == 0 && y%2 == 0 {
				s.sources[x/2] = s.nextSources()
			}
			source := s.sources[x/2] >> (2*(x%2) + 4*(y%2)) & 3
			s.blocks = append(s.blocks, blockIndices{s.nextEndpoint(source, x, y), s.nextSelector()})
		}
	}
	return s.blocks, s.err
}

func (s *sliceReader) nextSources() byte {
	const runSymbol, shortestRun = 256, 3
	if s.sourcesRun == 0 {
		s.sourcesRun = 1
		if symbol := s.decode(s.sourceCode); symbol == runSymbol {
			s.sourcesRun = shortestRun + s.readChunked(4)
		} else {
			s.lastSources = byte(symbol)
		}
	}
	s.sourcesRun--
	return s.lastSources
}

func (s *sliceReader) nextEndpoint(source byte, x, y int) uint16 {
	here := len(s.blocks)
	switch {
	case source == fromStep:
		endpoint := s.decode(s.endpointCode)
		if here > 0 {
			endpoint += int(s.blocks[here-1].endpoint)
		}
		return uint16(uint32(endpoint) % uint32(len(s.endpoints)))
	case source == fromLeft && x > 0:
		return s.blocks[here-1].endpoint
	case source == fromAbove && y > 0:
		return s.blocks[here-s.width].endpoint
	case source == fromAboveLeft && x > 0 && y > 0:
		return s.blocks[here-s.width-1].endpoint
	}
	s.fail("copies a block from outside the image")
	return 0
}

// nextSelector reads a symbol, which counts through the codebook, then the history, and last stands for a run.
func (s *sliceReader) nextSelector() uint16 {
	const shortestRun, longRunSymbol = 3, 63
	if s.selectorRun > 0 {
		s.selectorRun--
		return s.history[0]
	}
	symbol := s.decode(s.selectorCode)
	switch place := symbol - len(s.selectors); {
	case place < 0:
		s.remember(uint16(symbol))
		return uint16(symbol)
	case place < len(s.history):
		s.history[place], s.history[place/2] = s.history[place/2], s.history[place]
		return s.history[place/2]
	case place == len(s.history) && place > 0:
		length := s.decode(s.runCode)
		if length == longRunSymbol {
			length = s.readChunked(7)
		}
		s.selectorRun = shortestRun + length - 1
		return s.history[0]
	}
	s.fail("uses a selector that does not exist")
	return 0
}

func (s *sliceReader) remember(selector uint16) {
	if len(s.history) == 0 {
		return
	}
	s.history[s.turn] = selector
	if s.turn++; s.turn == len(s.history) {
		s.turn /= 2
	}
}
