package meshopt

import (
	"encoding/binary"
	"fmt"
)

const (
	trianglesV1 = 0xe1
	indicesV1   = 0xd1

	codeTableSize   = 16
	indicesTailSize = 4
)

// decodeIndices decodes mode 2: each index is a delta from one of two running values.
func decodeIndices(stream []byte, count, stride int) ([]byte, error) {
	if err := checkIndexStream(stream, indicesV1, stride, count, indicesTailSize); err != nil {
		return nil, err
	}
	c := cursor{data: stream[1 : len(stream)-indicesTailSize]}
	indices := make([]byte, 0, count*stride)
	var last [2]uint32
	for range count {
		code := c.varint()
		last[code&1] += unzigzag(code >> 1)
		indices = appendIndex(indices, last[code&1], stride)
	}
	return indices, c.finish()
}

// decodeTriangles decodes mode 1: a code for each triangle, their extra data, and a table.
func decodeTriangles(stream []byte, count, stride int) ([]byte, error) {
	if count%3 != 0 {
		return nil, fmt.Errorf("%d indices are not whole triangles", count)
	}
	if err := checkIndexStream(stream, trianglesV1, stride, count/3, codeTableSize); err != nil {
		return nil, err
	}
	dataAt, tableAt := 1+count/3, len(stream)-codeTableSize
	s := triangleStream{cursor: cursor{data: stream[dataAt:tableAt]}, table: stream[tableAt:]}
	indices := make([]byte, 0, count*stride)
	for _, code := range stream[1:dataAt] {
		for _, index := range s.triangle(code) {
			indices = appendIndex(indices, index, stride)
		}
	}
	return indices, s.finish()
}

func checkIndexStream(stream []byte, header byte, stride, codes, tailSize int) error {
	switch {
	case stride != 2 && stride != 4:
		return fmt.Errorf("an index takes 2 or 4 bytes, not %d", stride)
	case stream[0] != header:
		return headerError(stream[0])
	case codes > len(stream)-1-tailSize:
		return errCutOff
	}
	return nil
}

func appendIndex(indices []byte, index uint32, stride int) []byte {
	if stride == 2 {
		return binary.LittleEndian.AppendUint16(indices, uint16(index))
	}
	return binary.LittleEndian.AppendUint32(indices, index)
}

// history keeps the last 16 values pushed.
type history[T any] struct {
	ring [16]T
	head uint8
}

func (h *history[T]) push(value T) {
	h.head++
	h.ring[h.head&15] = value
}

// recent returns the value pushed age pushes before the latest.
func (h *history[T]) recent(age byte) T { return h.ring[(h.head-age)&15] }

type triangleStream struct {
	cursor
	table []byte
	// unseen is the next index that has not come up yet; last is the latest one spelt out.
	unseen, last uint32
	edges        history[[2]uint32]
	vertices     history[uint32]
}

// A 4-bit code names a vertex in one of three ways: fresh is the next index not seen yet, spelt is an index
// written out in the data, and any other value says how far back in the history it is.
const (
	fresh = 0
	spelt = 15
)

func (s *triangleStream) triangle(code byte) [3]uint32 {
	switch {
	case code < 0xf0:
		return s.onEdge(s.edges.recent(code>>4), code&15)
	case code < 0xfe:
		return s.detached(fresh, s.table[code&15])
	}
	others := s.next()
	if others == 0 {
		s.unseen = 0
	}
	if code == 0xfe {
		return s.detached(fresh, others)
	}
	return s.detached(spelt, others)
}

// onEdge decodes a triangle that shares a recent edge.
func (s *triangleStream) onEdge(edge [2]uint32, third byte) [3]uint32 {
	var c uint32
	switch third {
	case fresh, spelt:
		c = s.corner(third)
		s.vertices.push(c)
	case 13, 14: // one below or above the last index spelt out
		s.last += 2*uint32(third) - 27
		c = s.last
		s.vertices.push(c)
	default:
		c = s.vertices.recent(third)
	}
	s.edges.push([2]uint32{c, edge[1]})
	s.edges.push([2]uint32{edge[0], c})
	return [3]uint32{edge[0], edge[1], c}
}

// detached decodes a triangle from a nibble for each corner.
func (s *triangleStream) detached(first, others byte) [3]uint32 {
	var triangle [3]uint32
	nibbles := [3]byte{first, others >> 4, others & 15}
	for i, nibble := range nibbles {
		triangle[i] = s.corner(nibble)
	}
	for i, nibble := range nibbles {
		if nibble == fresh || nibble == spelt {
			s.vertices.push(triangle[i])
		}
		s.edges.push([2]uint32{triangle[(i+1)%3], triangle[i]})
	}
	return triangle
}

func (s *triangleStream) corner(nibble byte) uint32 {
	switch nibble {
	case fresh:
		s.unseen++
		return s.unseen - 1
	case spelt:
		s.last += unzigzag(s.varint())
		return s.last
	}
	return s.vertices.recent(nibble - 1)
}
