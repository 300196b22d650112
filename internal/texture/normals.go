package texture

import (
	"math"

	"softrender/internal/kernel"
)

// decodeNormals is decodeRow for a normal map, whose vectors it brings to length 1. Filtering shortens them by how
// much they differ, which is only a measure of that if they start out alike. Eight bits cannot hold them so, and
// many maps are far from it.
func decodeNormals(row []texel, pixels []uint8) {
	const half = kernel.TexelMax / 2.0
	for x := range row {
		p := pixels[4*x:][:4]
		// Odd numbers, so the length is never 0.
		a, b, c := 2*int32(p[0])-255, 2*int32(p[1])-255, 2*int32(p[2])-255
		scale := half / float32(math.Sqrt(float64(float32(a*a+b*b+c*c))))
		encode := func(component int32) uint32 { return uint32(int32(float32(float32(component)*scale) + (half + 0.5))) }
		row[x] = texel{encode(a) | encode(b)<<16, encode(c) | kernel.TexelMax<<16}
	}
}
