package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// filtering is the way a map asks to be sampled. The zero value is trilinear, which the kernels do alone.
type filtering struct {
	// nearestMagnified and nearestMinified read one texel of a level instead of mixing four.
	nearestMagnified, nearestMinified bool
	levels                            mesh.Mipmaps
}

// read filters a map at the coordinates that findCoords found.
func (s *Shader) read(use *sampler, out *kernel.Colors) {
	if s.takesTaps(use) {
		s.filterTaps(&use.Texture, out)
		return
	}
	if use.filtering == (filtering{}) {
		s.filter(&use.Texture, out)
		return
	}
	if use.nearestMagnified || use.nearestMinified {
		s.keepCoordsInTriangle()
	}
	t, lookups := &use.Texture, &s.lookups
	s.kernels.Locate(t, &s.coords, lookups, s.count)
	s.located = location{}
	var minified [kernel.Batch]bool
	for i, level := range lookups.Level[:s.count] {
		minified[i] = level > 0
		switch use.levels {
		case mesh.NoMipmaps:
			lookups.Level[i] = 0
		case mesh.NearestMipmap:
			lookups.Level[i] = (level + 127) &^ 255
		}
	}
	s.kernels.FindFootprints(t, lookups, s.count)
	for i, isMinified := range minified[:s.count] {
		if isMinified && use.nearestMinified || !isMinified && use.nearestMagnified && use.nearestMinified {
			readOneTexel(t, lookups, i)
		}
	}
	s.kernels.Filter(t, lookups, out, s.count)
}

// readOneTexel narrows a lookup's footprints to the texel that it lies in.
func readOneTexel(t *kernel.Texture, lookups *kernel.Lookups, i int) {
	texel := func(at float32, size int32) int32 {
		if !(at > 0) {
			return 0
		}
		return min(int32(min(at, 1)*float32(size)), size-1)
	}
	for which, level := range [2]int32{lookups.Level[i] >> 8, (lookups.Level[i] + 255) >> 8} {
		width, height := t.Sizes[level]&0xffff, t.Sizes[level]>>16
		x, y := texel(lookups.UV[0][i], width), texel(lookups.UV[1][i], height)
		f := &lookups.Footprints[which]
		f.Corner[i], f.Across[i], f.Down[i] = t.Starts[level]+kernel.TexelIndex(x+1, y+1, height), 0, 0
	}
}

// keepCoordsInTriangle limits texture coordinates to just inside the range of their triangle's corners. A fragment
// is shaded at its pixel's centre, which may lie outside the triangle, and in an atlas that is another cell.
func (s *Shader) keepCoordsInTriangle() {
	const inset = 1e-5 // under a texel of the largest image, and well over the rounding of a coordinate
	for axis := range s.pairs {
		g, coords := &s.pairs[axis], s.coords.UV[axis][:s.count]
		run := int32(-1)
		var low, high float32
		for i, at := range coords {
			if run != s.fragments.Run[i] {
				run = s.fragments.Run[i]
				low = g.Base[run] + min(0, g.First[run], g.Second[run])
				high = g.Base[run] + max(0, g.First[run], g.Second[run])
				margin := min(float32(inset*max(1, high, -low)), float32((high-low)/2))
				low, high = low+margin, high-margin
			}
			if at < low {
				coords[i] = low
			} else if at > high {
				coords[i] = high
			}
		}
	}
}
