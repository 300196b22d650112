// Package meshopt decodes the buffer views of glTF's EXT_meshopt_compression and
// KHR_meshopt_compression, as the appendices of those extensions describe them.
package meshopt

import (
	"errors"
	"fmt"
)

// Layout says what a stream decodes to, in the extensions' own words.
type Layout struct {
	// Mode is ATTRIBUTES, TRIANGLES or INDICES.
	Mode string
	// Filter is empty, NONE, OCTAHEDRAL, QUATERNION, EXPONENTIAL or COLOR.
	Filter string
	// Count elements of Stride bytes each come out.
	Count, Stride int
}

// Decode returns the elements in stream. A count that the stream is too short for is refused
// before anything is allocated.
func Decode(stream []byte, layout Layout) ([]byte, error) {
	if len(stream) == 0 || layout.Count < 0 {
		return nil, errCutOff
	}
	switch layout.Mode {
	case "ATTRIBUTES":
		elements, err := decodeAttributes(stream, layout.Count, layout.Stride)
		if err != nil {
			return nil, err
		}
		return elements, unfilter(elements, layout.Filter, layout.Stride)
	case "TRIANGLES":
		return decodeTriangles(stream, layout.Count, layout.Stride)
	case "INDICES":
		return decodeIndices(stream, layout.Count, layout.Stride)
	}
	return nil, fmt.Errorf("unknown mode %q", layout.Mode)
}

var (
	errCutOff   = errors.New("the stream is too short for its count")
	errLeftOver = errors.New("the stream is longer than its count needs")
)

func headerError(header byte) error {
	return fmt.Errorf("the stream starts with %#x, which is no known version of its mode", header)
}

// cursor reads a stream. Past the end it gives zeros, so decoders check once, with finish.
type cursor struct {
	data []byte
	at   int
}

func (c *cursor) next() byte {
	c.at++
	if c.at > len(c.data) {
		return 0
	}
	return c.data[c.at-1]
}

func (c *cursor) fill(dst []byte) {
	copy(dst, c.data[min(c.at, len(c.data)):])
	c.at += len(dst)
}

// varint reads an unsigned LEB128 number of at most five bytes.
func (c *cursor) varint() uint32 {
	var value uint32
	for shift := 0; shift < 35; shift += 7 {
		b := c.next()
		value |= uint32(b&0x7f) << shift
		if b < 0x80 {
			break
		}
	}
	return value
}

func (c *cursor) finish() error {
	switch {
	case c.at > len(c.data):
		return errCutOff
	case c.at < len(c.data):
		return errLeftOver
	}
	return nil
}

// unzigzag maps 0, 1, 2, 3... to 0, -1, 1, -2... in two's complement.
func unzigzag(v uint32) uint32 { return v>>1 ^ -(v & 1) }
