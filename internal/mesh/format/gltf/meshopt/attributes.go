package meshopt

import (
	"encoding/binary"
	"fmt"
	"math/bits"
)

const (
	attributesV0 = 0xa0
	attributesV1 = 0xa1

	groupSize     = 16
	maxBlockSize  = 256
	maxBlockBytes = 8192
	maxStride     = 256
)

// lanes holds a block's deltas for the four bytes of one channel.
type lanes [4][maxBlockSize]byte

// attributeStream is a stream of mode 0. An element is cut into channels of four bytes.
type attributeStream struct {
	cursor
	stride int
	// previous is the last element decoded; at first, the baseline from the tail.
	previous []byte
	// channelModes is nil in version 0.
	channelModes []byte
}

func decodeAttributes(stream []byte, count, stride int) ([]byte, error) {
	s, err := openAttributes(stream, stride)
	if err != nil {
		return nil, err
	}
	// Even a block of equal elements takes a byte for each channel.
	blockSize := min(maxBlockBytes/stride&^(groupSize-1), maxBlockSize)
	if count/blockSize > len(s.data)/(stride/4) {
		return nil, errCutOff
	}
	elements := make([]byte, count*stride)
	for from := 0; from < count && s.at <= len(s.data); from += blockSize {
		s.decodeBlock(elements[from*stride : min(from+blockSize, count)*stride])
	}
	return elements, s.finish()
}

// openAttributes reads the header and the tail.
func openAttributes(stream []byte, stride int) (*attributeStream, error) {
	if stride <= 0 || stride > maxStride || stride%4 != 0 {
		return nil, fmt.Errorf("a stride of %d is not a multiple of 4 up to %d", stride, maxStride)
	}
	tailSize, paddedSize := stride, max(stride, 32)
	if stream[0] == attributesV1 {
		tailSize += stride / 4
		paddedSize = max(tailSize, 24)
	} else if stream[0] != attributesV0 {
		return nil, headerError(stream[0])
	}
	if len(stream) < 1+paddedSize {
		return nil, errCutOff
	}
	tail := stream[len(stream)-tailSize:]
	s := &attributeStream{
		cursor:   cursor{data: stream[1 : len(stream)-paddedSize]},
		stride:   stride,
		previous: append([]byte(nil), tail[:stride]...),
	}
	if stream[0] == attributesV1 {
		s.channelModes = tail[stride:]
	}
	for _, mode := range s.channelModes {
		if mode > 1 && mode&15 != 2 {
			return nil, fmt.Errorf("unknown channel mode %#x", mode)
		}
	}
	return s, nil
}

func (s *attributeStream) decodeBlock(block []byte) {
	var (
		controls [maxStride / 4]byte
		deltas   lanes
	)
	count := len(block) / s.stride
	s.fill(controls[:len(s.channelModes)])
	for channel := range s.stride / 4 {
		for lane := range deltas {
			s.readLane(&deltas[lane], count, controls[channel]>>(2*lane)&3)
		}
		s.accumulate(block, channel, &deltas)
	}
}

// readLane reads the deltas of one byte position.
func (s *attributeStream) readLane(lane *[maxBlockSize]byte, count int, control byte) {
	switch {
	case s.channelModes == nil:
		s.readGroups(lane, count, [4]int{0, 2, 4, 8})
	case control == 0:
		s.readGroups(lane, count, [4]int{0, 1, 2, 4})
	case control == 1:
		s.readGroups(lane, count, [4]int{1, 2, 4, 8})
	case control == 2:
		clear(lane[:count])
	default:
		s.fill(lane[:count])
	}
}

// readGroups reads groups of 16 deltas, each at the one of four widths that its header picks.
func (s *attributeStream) readGroups(lane *[maxBlockSize]byte, count int, widths [4]int) {
	var header [maxBlockSize / groupSize / 4]byte
	groups := (count + groupSize - 1) / groupSize
	s.fill(header[:(groups+3)/4])
	for g := range groups {
		group := lane[g*groupSize:][:groupSize]
		switch width := widths[header[g/4]>>(2*(g%4))&3]; width {
		case 0:
			clear(group)
		case 8:
			s.fill(group)
		default:
			s.readPacked(group, width)
		}
	}
}

// readPacked reads a group of narrow deltas. One with all bits set stands for a byte that follows.
func (s *attributeStream) readPacked(group []byte, width int) {
	var packed [8]byte
	s.fill(packed[:groupSize*width/8])
	word := binary.BigEndian.Uint64(packed[:])
	if width == 1 { // Single bits alone run from the low end of each byte.
		word = bits.Reverse64(binary.LittleEndian.Uint64(packed[:]))
	}
	sentinel := byte(1)<<width - 1
	for i := range group {
		word = bits.RotateLeft64(word, width)
		if group[i] = byte(word) & sentinel; group[i] == sentinel {
			group[i] = s.next()
		}
	}
}

// accumulate turns one channel's deltas into values.
func (s *attributeStream) accumulate(block []byte, channel int, deltas *lanes) {
	var mode byte
	if s.channelModes != nil {
		mode = s.channelModes[channel]
	}
	value := binary.LittleEndian.Uint32(s.previous[4*channel:])
	for i, at := 0, 4*channel; at < len(block); i, at = i+1, at+s.stride {
		delta := uint32(deltas[0][i]) | uint32(deltas[1][i])<<8 | uint32(deltas[2][i])<<16 | uint32(deltas[3][i])<<24
		switch mode {
		case 0:
			value = addFields(value, delta, 8, 0x01010101)
		case 1:
			value = addFields(value, delta, 16, 0x00010001)
		default:
			value ^= bits.RotateLeft32(delta, -int(mode>>4))
		}
		binary.LittleEndian.PutUint32(block[at:], value)
	}
	binary.LittleEndian.PutUint32(s.previous[4*channel:], value)
}

// addFields adds zigzag deltas to all the fields of a word at once, with no carry between them.
// The fields are width bits wide, and low has the lowest bit of each set.
func addFields(value, deltas uint32, width int, low uint32) uint32 {
	high := low << (width - 1)
	deltas = (deltas >> 1 &^ high) ^ (deltas & low * (1<<width - 1))
	return (value&^high + deltas&^high) ^ (value^deltas)&high
}
