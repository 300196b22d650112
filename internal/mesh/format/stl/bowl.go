package stl

import (
	"encoding/binary"
	"math"

	"softrender/internal/sys/alloc"
)

const recentBits = 14

// bowl is a worker's scratch space, in which it merges the repeated vertices of one piece of the file.
type bowl struct {
	// vertices are the corners without most of their repeats.
	vertices []point
	soupPiece
	// recent holds, by hash, the index of the last vertex seen.
	recent [1 << recentBits]uint32
}

// point is a position's bits, which are quicker to hash and compare.
type point struct {
	xy uint64
	z  uint32
}

func pointOf(p [3]float32) point {
	return point{uint64(math.Float32bits(p[0])) | uint64(math.Float32bits(p[1]))<<32, math.Float32bits(p[2])}
}

func readPoint(data []byte) point {
	return point{binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint32(data[8:])}
}

func (p point) position() [3]float32 {
	return [3]float32{math.Float32frombits(uint32(p.xy)), math.Float32frombits(uint32(p.xy >> 32)), math.Float32frombits(p.z)}
}

// vertexAt returns the index of a corner's vertex. It may miss some repeats, which the final weld then finds.
func (b *bowl) vertexAt(p point) uint32 {
	seen := &b.recent[(p.xy*0x9e3779b97f4a7c15+uint64(p.z)*0xc2b2ae3d27d4eb4f)>>(64-recentBits)]
	if int(*seen) >= len(b.vertices) || b.vertices[*seen] != p {
		*seen = uint32(len(b.vertices))
		b.vertices = append(b.vertices, p)
	}
	return *seen
}

// sort divides the vertices into inner and outer ones. The triangles round an inner vertex
// close up, so each of its neighbours is once the next corner and once the previous.
// That can only be seen if the corners are whole triangles.
func (b *bowl) sort(wholeTriangles bool) {
	// At first, places holds a sum for each vertex: the hashes of the corners that follow it, less those of
	// the corners before it. The sum is zero for an inner vertex.
	b.places = alloc.Reuse(b.places, len(b.vertices))
	clear(b.places)
	if wholeTriangles {
		for places, corners := b.places, b.indices; len(corners) >= 3; corners = corners[3:] {
			p, q, r := scramble(corners[0]), scramble(corners[1]), scramble(corners[2])
			places[corners[0]] += q - r
			places[corners[1]] += r - p
			places[corners[2]] += p - q
		}
	}
	b.inner, b.outer = b.inner[:0], b.outer[:0]
	for i, balance := range b.places {
		if wholeTriangles && balance == 0 {
			b.places[i], b.inner = uint32(len(b.inner)), append(b.inner, b.vertices[i].position())
		} else {
			b.places[i], b.outer = outerPlace+uint32(len(b.outer)), append(b.outer, b.vertices[i].position())
		}
	}
}

// scramble hashes an index. With plain indices, different neighbours would often cancel, as 3+6 does 4+5.
func scramble(vertex uint32) uint32 {
	x := (vertex + 1) * 0x9e3779b1
	return (x ^ x>>15) * (x | 1)
}
