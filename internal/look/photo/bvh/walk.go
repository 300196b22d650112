package bvh

import (
	"math"
	"unsafe"

	"softrender/internal/kernel"
)

// Walker takes rays through trees. It keeps its buffers, so keep one for each goroutine.
//
// The usual traversal follows one ray at a time, and stalls on a wrong guess or a cache miss at every node. Here the
// visits of all the rays wait on one stack, and a kernel takes a batch of them from its top: every lane is busy, there
// is no branch, and the reads overlap. Nearer children are pushed last, so hits still cut off most of what lies behind.
type Walker struct {
	kernels       *kernel.Set
	state         *kernel.Traversal
	nodes, leaves visits
	piece         kernel.RayTable
}

// visits pair rays with nodes or leaves.
type visits struct{ rays, items []int32 }

func (v *visits) push(rays, items []int32) {
	v.rays, v.items = append(v.rays, rays...), append(v.items, items...)
}

func (v *visits) truncate(length int) { v.rays, v.items = v.rays[:length], v.items[:length] }

// load makes up to a batch of the visits, from an index on, a kernel's lanes.
func (v *visits) load(lanes *kernel.Visits, from int) (count int) {
	copy(lanes.Ray[:kernel.Batch], v.rays[from:])
	return copy(lanes.Item[:kernel.Batch], v.items[from:])
}

// NewWalker returns a walker that uses the given kernels.
func NewWalker(kernels *kernel.Set) *Walker {
	return &Walker{kernels: kernels, state: new(kernel.Traversal)}
}

// Invert fills in the inverses of the first count rays, whose tables have kernel.Spare records to spare.
func (w *Walker) Invert(rays *kernel.RayTable, count int) {
	for from := 0; from < count; from += kernel.Batch {
		w.piece.Directions, w.piece.Inverses = rays.Directions[from:], rays.Inverses[from:]
		w.kernels.InvertDirections(&w.piece, min(count-from, kernel.Batch))
	}
}

// Walk takes the chosen rays through a tree, and calls reach with pairs of a ray and a leaf whose box it enters. It
// may shorten the rays, which spares them what lies beyond. The order within one call differs between kernels, so
// reach must give the same result for any order. Roots is nil, or has each ray's root in a joined tree.
func (w *Walker) Walk(tree *Tree, rays *kernel.RayTable, chosen, roots []int32, reach func(rays, leaves []int32)) {
	if len(tree.nodes) == 0 {
		return
	}
	t, stack := w.state, &w.nodes
	t.RayTable, t.Nodes = *rays, unsafe.Slice((*[2]uint32)(tree.nodes[0][0][:]), kernel.NodeRecords*len(tree.nodes))
	stack.truncate(0)
	stack.push(chosen, roots)
	stack.items = append(stack.items, make([]int32, len(chosen)-len(roots))...)
	for len(stack.rays) > 0 {
		from := max(len(stack.rays)-kernel.Batch, 0)
		w.kernels.EnterBoxes(t, stack.load(&t.Lanes, from))
		stack.truncate(from)
		for rank := kernel.Branches - 1; rank >= 0; rank-- {
			if inner := &t.Inner[rank]; inner.Count > 0 {
				stack.push(inner.Ray[:inner.Count], inner.Item[:inner.Count])
			}
		}
		w.leaves.push(t.Leaves.Ray[:t.Leaves.Count], t.Leaves.Item[:t.Leaves.Count])
		if waiting := len(w.leaves.rays); waiting >= kernel.Batch/2 || waiting > 0 && len(stack.rays) == 0 {
			reach(w.leaves.rays, w.leaves.items)
			w.leaves.truncate(0)
		}
	}
}

// Hits pair rays with the triangles that they meet.
type Hits struct {
	Rays, Leaves []int32
	distances    []int32
}

// Distance is how far along its ray a hit lies, in lengths of the ray's direction.
func (h *Hits) Distance(i int) float32 { return math.Float32frombits(uint32(h.distances[i])) }

// WalkTriangles is Walk for a tree of triangles, which are in the order of their leaves. It calls hit with those that
// the rays meet within their reach.
func (w *Walker) WalkTriangles(
	tree *Tree, triangles []kernel.Corner, rays *kernel.RayTable, chosen, roots []int32, hit func(Hits),
) {
	t := w.state
	t.Triangles = triangles
	w.Walk(tree, rays, chosen, roots, func(rays, _ []int32) {
		for from := 0; from < len(rays); from += kernel.Batch {
			w.kernels.MeetTriangles(t, w.leaves.load(&t.Lanes, from))
			if n := t.Hits.Count; n > 0 {
				hit(Hits{t.Hits.Ray[:n], t.Hits.Item[:n], t.Distances[:n]})
			}
		}
	})
}
