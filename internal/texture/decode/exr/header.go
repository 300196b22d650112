package exr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
)

const (
	maxSide       = 1 << 16
	maxChannels   = 1024
	maxBlockBytes = 1 << 28
	// bestRatio is the most bytes that any of the methods gets from one. It is deflate's.
	bestRatio = 1032
)

// The flags of the version field.
const (
	tiledFlag     = 1 << 9
	deepFlag      = 1 << 11
	multipartFlag = 1 << 12
)

var le = binary.LittleEndian

// header describes the first image of a file.
type header struct {
	channels   []channel
	pixelBytes int
	method     method
	// origin is the top left corner of the data window, which scanline numbers count from.
	origin, size image.Point
	// block is the size of a tile, or of a group of scanlines that are compressed together.
	block            image.Point
	tiled, multipart bool
	// offsets is the table of where each block starts.
	offsets []byte
}

func (h *header) blocksAcross() int { return (h.size.X + h.block.X - 1) / h.block.X }

// blocks counts the blocks of the finest level, which come first in the table of a file with mipmaps.
func (h *header) blocks() int { return h.blocksAcross() * ((h.size.Y + h.block.Y - 1) / h.block.Y) }

func readHeader(data []byte) (*header, error) {
	if !Is(data) {
		return nil, errors.New("it is not an OpenEXR file")
	}
	if len(data) < 8 {
		return nil, errCutOff
	}
	if data[4] != 2 {
		return nil, fmt.Errorf("version %d of the format is not read", data[4])
	}
	flags := le.Uint32(data[4:])
	attributes, rest, err := readAttributes(data[8:])
	if err != nil {
		return nil, err
	}
	h := &header{multipart: flags&multipartFlag != 0}
	if h.multipart {
		// The other parts' headers follow, and an empty one ends the list.
		for others := attributes; len(others) > 0; {
			others, rest, err = readAttributes(rest)
			if err != nil {
				return nil, err
			}
		}
	}
	kind := string(attributes["type"])
	if kind == "deepscanline" || kind == "deeptile" || flags&deepFlag != 0 && !h.multipart {
		return nil, errors.New("deep images are not read; flatten it")
	}
	h.tiled, h.offsets = flags&tiledFlag != 0 || kind == "tiledimage", rest
	if err := h.interpret(attributes); err != nil {
		return nil, err
	}
	return h, h.checkAgainst(len(data))
}

// readAttributes reads one part's list of name, type, size and value.
func readAttributes(data []byte) (values map[string][]byte, rest []byte, err error) {
	values = map[string][]byte{}
	for {
		name, afterName, found := bytes.Cut(data, []byte{0})
		if found && len(name) == 0 {
			return values, afterName, nil
		}
		_, sized, _ := bytes.Cut(afterName, []byte{0})
		value, next, ok := cutSized(sized)
		if !ok {
			return nil, nil, errCutOff
		}
		values[string(name)], data = value, next
	}
}

// cutSized splits off a value that follows its own 32-bit length.
func cutSized(data []byte) (value, rest []byte, ok bool) {
	if len(data) < 4 || int64(le.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, false
	}
	end := 4 + int(le.Uint32(data))
	return data[4:end], data[end:], true
}

func signed(data []byte) int64 { return int64(int32(le.Uint32(data))) }

func (h *header) interpret(attributes map[string][]byte) (err error) {
	window, compression, tiles := attributes["dataWindow"], attributes["compression"], attributes["tiles"]
	if len(window) != 16 || len(compression) != 1 || h.tiled && len(tiles) != 9 {
		return errors.New("its header lacks the data window, the compression or the tile size")
	}
	width, height := signed(window[8:])-signed(window)+1, signed(window[12:])-signed(window[4:])+1
	if width <= 0 || height <= 0 {
		return fmt.Errorf("its size is %dx%d", width, height)
	}
	if max(width, height) > maxSide {
		return fmt.Errorf("%w: %dx%d has a side longer than %d", ErrTooLarge, width, height, maxSide)
	}
	h.origin = image.Pt(int(signed(window)), int(signed(window[4:])))
	h.size = image.Pt(int(width), int(height))
	h.method = method(compression[0])
	if err := h.method.check(); err != nil {
		return err
	}
	across, down := width, int64(h.method.scanlines())
	if h.tiled {
		across, down = signed(tiles), signed(tiles[4:])
	}
	if across <= 0 || down <= 0 {
		return fmt.Errorf("its tiles are %dx%d", across, down)
	}
	h.block = image.Pt(int(min(across, width)), int(min(down, height)))
	h.channels, err = readChannels(attributes["channels"])
	for _, c := range h.channels {
		h.pixelBytes += c.kind.bytes()
	}
	return err
}

// checkAgainst refuses a header that claims more than a file of the given length can hold.
func (h *header) checkAgainst(length int) error {
	bytesOf := func(size image.Point) int64 { return int64(size.X) * int64(size.Y) * int64(h.pixelBytes) }
	switch {
	case bytesOf(h.size) > bestRatio*int64(length):
		return fmt.Errorf("%d bytes cannot hold the %dx%d pixels it claims", length, h.size.X, h.size.Y)
	case bytesOf(h.block) > maxBlockBytes:
		return fmt.Errorf("%w: one of its blocks takes more than %d bytes", ErrTooLarge, maxBlockBytes)
	case h.blocks() > len(h.offsets)/8:
		return errCutOff
	}
	return nil
}
