package exr

import (
	"fmt"
	"image"
	"io"
	"slices"
)

// blockReader holds the buffers that one worker reuses from block to block.
type blockReader struct {
	raw, shuffled []byte
	row           [][4]float32
	inflater      io.Reader
	piz           *pizDecoder
	failed        bool
}

// resized returns a slice of length n, whose content is undefined.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// read decodes one block. Unpacked, a block is its rows in turn, and each row is its channels in turn.
func (r *blockReader) read(h *header, data []byte, block int, take func(image.Point, [][4]float32)) error {
	place := image.Pt(block%h.blocksAcross(), block/h.blocksAcross())
	corner := image.Pt(place.X*h.block.X, place.Y*h.block.Y)
	size := image.Pt(min(h.block.X, h.size.X-corner.X), min(h.block.Y, h.size.Y-corner.Y))
	packed, err := h.locate(data, block, place)
	if err != nil {
		return err
	}
	raw, err := r.unpack(h, packed, size)
	if err != nil {
		return err
	}
	r.row = resized(r.row, size.X)
	for x := range r.row {
		r.row[x] = [4]float32{alpha: 1}
	}
	for y := range size.Y {
		for i := range h.channels {
			c := &h.channels[i]
			if c.role != unused {
				c.spread(r.row, raw)
			}
			raw = raw[size.X*c.kind.bytes():]
		}
		take(image.Pt(corner.X, corner.Y+y), r.row)
	}
	return nil
}

// locate returns a block's stored bytes. It checks the label before them, so no two blocks can share their data.
func (h *header) locate(data []byte, block int, place image.Point) ([]byte, error) {
	label := make([]int, 0, 5)
	if h.multipart {
		label = append(label, 0)
	}
	if h.tiled {
		label = append(label, place.X, place.Y, 0, 0)
	} else {
		label = append(label, h.origin.Y+place.Y*h.block.Y)
	}
	offset := le.Uint64(h.offsets[8*block:])
	// A writer fills the table in last, so a zero means that it never finished.
	if offset == 0 || offset > uint64(len(data)) || len(data[offset:]) < 4*len(label) {
		return nil, errCutOff
	}
	data = data[offset:]
	for i, want := range label {
		if signed(data[4*i:]) != int64(want) {
			return nil, fmt.Errorf("block %d is not where its table says", block)
		}
	}
	packed, _, ok := cutSized(data[4*len(label):])
	if !ok {
		return nil, errCutOff
	}
	return packed, nil
}
