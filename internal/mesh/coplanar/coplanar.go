// Package coplanar finds the faces of different parts that overlap in one plane, and says which lies on top.
//
// A depth test cannot order such faces: their depths differ only by rounding, so they tear into shards. The usual
// cure, a depth bias, also moves every edge that the biased face has with other surfaces. Here the pairs are found
// once for a model, from its geometry, and the pipeline overrules the depth test for those pairs alone.
//
// Faces that are turned opposite ways need none of this, since the rasterizer pushes back faces away.
package coplanar

import (
	"cmp"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// Stacking is the order of a model's overlapping faces. Triangles are numbered through all instances, from 0.
type Stacking struct {
	// Decals are the triangles that lie on top of another, in rising order.
	Decals []int32
	// heights counts the layers under each decal, and under[starts[i]:starts[i+1]] lists what decal i lies on.
	heights, starts, under []int32
}

// Find returns the stacking of a model, or nil if no faces overlap. Unless all is set, it leaves out the pairs that
// would be shaded alike. The result does not depend on the team, and is only valid if the team was not stopped.
func Find(team parallel.Team, model *mesh.Model, all bool) *Stacking {
	s := newSearch(team, model, all)
	if s == nil {
		return nil
	}
	s.run()
	if len(s.overlaps) == 0 {
		return nil
	}
	return newStacking(s.ranked())
}

// pair is two triangles that overlap.
type pair struct{ upper, lower int32 }

func newStacking(pairs []pair) *Stacking {
	slices.SortFunc(pairs, func(a, b pair) int {
		return cmp.Or(cmp.Compare(a.upper, b.upper), cmp.Compare(a.lower, b.lower))
	})
	s := &Stacking{}
	for i, p := range slices.Compact(pairs) {
		if i == 0 || p.upper != pairs[i-1].upper {
			s.Decals, s.starts = append(s.Decals, p.upper), append(s.starts, int32(i))
		}
		s.under = append(s.under, p.lower)
	}
	s.starts, s.heights = append(s.starts, int32(len(s.under))), make([]int32, len(s.Decals))
	// Each round settles at least one more layer. The limit also ends it where the rules go round in a circle.
	const mostRounds = 16
	for round, changed := 0, true; changed && round < mostRounds; round++ {
		changed = false
		for i := range s.Decals {
			for _, lower := range s.under[s.starts[i]:s.starts[i+1]] {
				if height := s.Height(lower) + 1; height > s.heights[i] {
					s.heights[i], changed = height, true
				}
			}
		}
	}
	return s
}

// Height counts the layers under a triangle.
func (s *Stacking) Height(triangle int32) int32 {
	if i, found := slices.BinarySearch(s.Decals, triangle); found {
		return s.heights[i]
	}
	return 0
}

// Compare is positive if triangle a lies on b, negative if b lies on a, and otherwise 0.
func (s *Stacking) Compare(a, b int32) int {
	switch {
	case s.liesOn(a, b):
		return 1
	case s.liesOn(b, a):
		return -1
	}
	return 0
}

func (s *Stacking) liesOn(upper, lower int32) bool {
	i, found := slices.BinarySearch(s.Decals, upper)
	if found {
		_, found = slices.BinarySearch(s.under[s.starts[i]:s.starts[i+1]], lower)
	}
	return found
}
