// Package bvh builds bounding volume hierarchies, trees of boxes, and takes many rays through them at once.
//
// A tree has four children to a node and one item to a leaf. Its shape depends on its items alone, and what a ray finds
// depends only on the tree and the rays that go with it: never on the workers or the kernels.
package bvh

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Tree is a hierarchy over items that it knows only by their leaves' numbers.
type Tree struct {
	nodes []node
	// Leaves gives the leaf of each item. Leaves that are close in space have close numbers.
	Leaves []int32
}

// node is laid out as kernel.NodeRecords describes.
type node [kernel.NodeRecords / 2][4]uint32

// Bounds is a box, as its low corner and its high one.
type Bounds [2][3]float32

const (
	itemsAtOnce = 1 << 14
	// sharedFrom is the least span whose children are handed to different workers.
	sharedFrom = 1 << 12
)

type builder struct {
	Tree
	team parallel.Team
	// exponent is that of a step of the grid.
	exponent  int
	nodeCount atomic.Int32
}

// task is a span that is to become a node, and the first of its leaves.
type task struct {
	span
	node, leaf int32
}

// Build makes the tree of count items, none of which has a coordinate beyond ±extent.
// It calls bounds from several goroutines. A hasty tree is quicker to build and slower to walk.
func Build(team parallel.Team, count int, extent float32, hasty bool, bounds func(item int) Bounds) (*Tree, error) {
	if count == 0 {
		return new(Tree), nil
	}
	_, exponent := math.Frexp(float64(max(extent, 1e-20)))
	b := &builder{team: team, exponent: exponent - gridBits}
	items, err := alloc.TryReuse([]item(nil), count, "the tree of the triangles")
	if err != nil {
		return nil, err
	}
	// No tree needs more nodes than one whose lowest have two items each. What is never touched takes no memory.
	b.nodes, err = alloc.TryReuse(b.nodes, count-count/3, "the tree of the triangles")
	if err != nil {
		return nil, err
	}
	b.Leaves = alloc.Make[int32](count)
	scale := math.Ldexp(1, -b.exponent)
	err = team.Ranges(count, itemsAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			own := bounds(i)
			items[i] = item{box: box{onGrid(&own[0], scale, -1), onGrid(&own[1], scale, 1)}, number: int32(i)}
		}
	})
	whole := spanOf(items)
	if err == nil && hasty && count >= hastyFrom {
		whole.items, err = sortAlongCurve(team, whole)
	}
	b.nodeCount.Store(1)
	for tasks := []task{{span: whole}}; err == nil && len(tasks) > 0; {
		next := make([][]task, len(tasks))
		err = team.Each(len(tasks), func(_, i int) { b.build(&tasks[i], &next[i]) })
		tasks = slices.Concat(next...)
	}
	b.nodes = b.nodes[:b.nodeCount.Load()]
	return &b.Tree, cmp.Or(err, team.Err())
}

// onGrid moves a corner outwards by one or two steps.
func onGrid(p *[3]float32, scale float64, outwards int32) point {
	step := func(x float32) int32 {
		if at := float64(x) * scale; math.Abs(at) <= 1<<gridBits-4 {
			return int32(at) + outwards
		} else if at < 0 {
			return 2 - 1<<gridBits + outwards
		}
		return 1<<gridBits - 2 + outwards
	}
	return point{step(p[0]), step(p[1]), step(p[2])}
}

// build makes a task's node and those below it, but leaves the children of a large one to later.
func (b *builder) build(t *task, later *[]task) {
	var room [kernel.Branches]span
	children := t.divide(b.team, room[:0])
	inner := 0
	for i := range children {
		if len(children[i].items) > 1 {
			children[inner], children[i] = children[i], children[inner]
			inner++
		}
	}
	first, leaf := int32(0), t.leaf
	if inner > 0 {
		first = b.nodeCount.Add(int32(inner)) - int32(inner)
	}
	node := &b.nodes[t.node]
	node[0][3], node[1][3], node[2][3] = uint32(inner)<<24, uint32(first), uint32(leaf-int32(inner))
	for axis := range 3 {
		b.quantise(node, axis, &t.box, children)
	}
	for _, child := range children[inner:] {
		b.Leaves[child.items[0].number] = leaf
		leaf++
	}
	for i, child := range children[:inner] {
		if next := (task{child, first + int32(i), leaf}); len(t.items) >= sharedFrom {
			*later = append(*later, next)
		} else {
			b.build(&next, later)
		}
		leaf += int32(len(child.items))
	}
}

// divide cuts a span into a node's children. It splits the largest of those that are too many for one node, and then
// takes in the items of any other for which there is room. Once the team is stopped, a large span has no children.
func (s *span) divide(team parallel.Team, children []span) []span {
	children = append(children, *s)
	for len(children) < kernel.Branches {
		largest, most := -1, float32(-1)
		for i := range children {
			if c := &children[i]; len(c.items) > kernel.Branches && c.area() > most {
				largest, most = i, c.area()
			}
		}
		if largest < 0 {
			break
		}
		if len(s.items) >= sharedFrom && team.Err() != nil {
			return nil
		}
		left, right := children[largest].split()
		children[largest], children = left, append(children, right)
	}
	for i := range children {
		if items := children[i].items; len(children)+len(items)-1 <= kernel.Branches {
			children[i] = span{items[0].box, items[:1]}
			for j := 1; j < len(items); j++ {
				children = append(children, span{items[j].box, items[j : j+1]})
			}
		}
	}
	return children
}

// quantise writes the children's sides along one axis, rounded outwards, as kernel.NodeRecords describes.
func (b *builder) quantise(node *node, axis int, whole *box, children []span) {
	low, high := int64(whole.low.along(axis)), int64(whole.high.along(axis))
	centre := float32((low + high) >> 1)
	middle := int64(centre)
	// The sides are scaled to fill 32 bits, less the room that rounding each of the four bytes may take.
	half := max(high-middle, middle-low)
	shift := 31 - bits.Len64(uint64(half+half>>5))
	node[0][axis] = math.Float32bits(centre * math.Float32frombits(uint32(b.exponent+127)<<23))
	node[0][3] |= uint32(max(b.exponent-shift+127, 1)) << (8 * axis)

	const margin, top = 1 << 12, 1<<24 - 1
	var lows, highs uint32
	for i := kernel.Branches - 1; i >= 0; i-- {
		from, to := int64(126<<24), int64(-126<<24) // inside out, so that no ray enters it
		if i < len(children) {
			from = (int64(children[i].low.along(axis))-middle)<<shift - margin
			to = (int64(children[i].high.along(axis))-middle)<<shift + margin
		}
		lows, highs = lows>>8, highs>>8
		lows |= uint32(from-int64(lows)) &^ top
		highs |= uint32(to-int64(highs)+top) &^ top
	}
	node[1][axis], node[2][axis] = lows, highs
}

// Join makes one tree's nodes of several, so that a batch of rays can walk different ones, and returns their roots.
// Each tree's leaves are numbered on from its first.
func Join(trees []*Tree, firstLeaves []int32) (joined *Tree, roots []int32) {
	joined = new(Tree)
	for i, tree := range trees {
		start := len(joined.nodes)
		joined.nodes, roots = append(joined.nodes, tree.nodes...), append(roots, int32(start))
		for node := start; node < len(joined.nodes); node++ {
			joined.nodes[node][1][3] += uint32(roots[i])
			joined.nodes[node][2][3] += uint32(firstLeaves[i])
		}
	}
	return joined, roots
}
