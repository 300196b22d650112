package stl

import (
	"math"

	"softrender/internal/bigslice"
)

const recentBits = 13

// bowl is one worker's piece of the soup in the making.
type bowl struct {
	corners [][3]float32
	// vertices are the corners without most of their repeats.
	vertices [][3]float32
	soupPiece
	// recent holds, by hash, the last vertex seen.
	recent [1 << recentBits]sighting
}

// sighting is a vertex's bits and one more than its number, so that zero is none.
type sighting struct {
	xy      uint64
	z, next uint32
}

// dropRepeats makes the vertices and fills in the indices. It may miss some repeats, which the final weld then finds.
func (b *bowl) dropRepeats() {
	vertices, indices := bigslice.Reuse(b.vertices, len(b.corners)), b.indices
	clear(b.recent[:])
	count := uint32(0)
	for i := range b.corners {
		p := &b.corners[i]
		xy, z := uint64(math.Float32bits(p[0]))|uint64(math.Float32bits(p[1]))<<32, math.Float32bits(p[2])
		seen := &b.recent[(xy*0x9e3779b97f4a7c15+uint64(z)*0xc2b2ae3d27d4eb4f)>>(64-recentBits)]
		// Hits and misses alternate unpredictably, so this is written to compile without branches.
		next, missed := seen.next, uint32(0)
		if (seen.xy^xy)|uint64(seen.z^z)|uint64((next-1)>>31) != 0 {
			next, missed = count+1, 1
		}
		seen.xy, seen.z, seen.next = xy, z, next
		indices[i], vertices[count] = next-1, *p
		count += missed
	}
	b.vertices = vertices[:count]
}

// sort divides the vertices into inner and outer ones. The triangles round an inner vertex
// close up, so each of its neighbours is once the next corner and once the previous.
// That can only be seen if the corners are whole triangles.
func (b *bowl) sort(wholeTriangles bool) {
	// Each place first holds the vertex's balance: its next corners' hashes less its previous ones'.
	b.places = bigslice.Reuse(b.places, len(b.vertices))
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
			b.places[i], b.inner = uint32(len(b.inner)), append(b.inner, b.vertices[i])
		} else {
			b.places[i], b.outer = outerPlace+uint32(len(b.outer)), append(b.outer, b.vertices[i])
		}
	}
}

// scramble is far enough from linear that unlike neighbours do not cancel.
func scramble(vertex uint32) uint32 {
	x := (vertex + 1) * 0x9e3779b1
	return (x ^ x>>15) * (x | 1)
}
