package coplanar

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// The search gives up at these limits, which bound its time and memory. What it has not found is left to the depth
// test. A step is one box or one triangle tried.
const (
	mostSteps    = 1 << 26
	mostOverlaps = 1 << 20
)

// search looks for overlaps by probing: it takes one triangle at a time, and finds all that overlap that one.
type search struct {
	team    parallel.Team
	variant string
	all     bool

	// bodies are in file order, and the leaves of bodyTree in the order of byPlace.
	bodies   []body
	byPlace  []*body
	bodyTree tree
	box      camtrans.Box
	trees    map[*mesh.Mesh]tree

	overlaps []overlap
	steps    int
	// earlierOverlaps were found before this copy of the search was made for a worker.
	earlierOverlaps int
	// completing is set once the samples are over.
	completing bool
	// largest holds the picks that were made by size, which the instances of a mesh share.
	largest map[span]int
	extents map[piece]extent
}

// overlap is two triangles in one plane, by their numbers in their bodies. The first is earlier in the model.
type overlap struct {
	pieces    [2]piece
	triangles [2]int
	duplicate bool
	// touching triangles share no area. Snapping to the pixel grid can still give them a sample in common, so they
	// are ordered too, if their pieces overlap elsewhere.
	touching bool
}

// newSearch returns nil for a model that has only one part.
func newSearch(team parallel.Team, model *mesh.Model, all bool) *search {
	s := &search{
		team: team, variant: model.Variant, all: all, box: camtrans.EmptyBox(), trees: map[*mesh.Mesh]tree{},
		bodies: make([]body, 0, len(model.Instances)), largest: map[span]int{},
		extents: map[piece]extent{},
	}
	firstID, parts := 0, 0
	colored := map[*mesh.Mesh][]mesh.Part{}
	for i := range model.Instances {
		in := &model.Instances[i]
		if len(in.Mesh.Triangles) > 0 && model.VisibleMesh(in) != nil {
			b := body{Instance: in, firstID: firstID, parts: in.Mesh.TriangleParts}
			if len(in.Mesh.Colors.Values) > 0 && in.Material == nil {
				if colored[in.Mesh] == nil {
					colored[in.Mesh] = partsByColor(in.Mesh)
				}
				b.parts = colored[in.Mesh]
			}
			s.bodies, parts = append(s.bodies, b), parts+len(b.parts)
		}
		firstID += len(in.Mesh.Triangles)
	}
	if parts < 2 {
		return nil
	}
	const bodiesAtOnce = 256
	err := team.Ranges(len(s.bodies), bodiesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			s.bodies[i].place()
		}
	})
	if err != nil {
		return nil
	}
	s.sortBodies()
	return s
}

func (s *search) sortBodies() {
	for i := range s.bodies {
		s.box = s.box.Union(s.bodies[i].box)
	}
	keys := make([]uint64, len(s.bodies))
	for i := range s.bodies {
		keys[i] = mortonCode(s.bodies[i].box.Center(), s.box)<<32 | uint64(i)
	}
	slices.Sort(keys)
	boxes := make([]camtrans.Box, len(keys))
	s.byPlace = make([]*body, len(keys))
	for i, key := range keys {
		s.byPlace[i] = &s.bodies[uint32(key)]
		boxes[i] = s.byPlace[i].box
	}
	s.bodyTree = newTree(boxes)
}

func (s *search) treeOf(b *body) tree {
	if b.tree == nil {
		if s.trees[b.shape] == nil {
			s.trees[b.shape] = triangleTree(s.team, b.shape)
		}
		b.tree = s.trees[b.shape]
	}
	return b.tree
}

func (s *search) exhausted() bool {
	return s.steps > mostSteps || s.earlierOverlaps+len(s.overlaps) > mostOverlaps
}
