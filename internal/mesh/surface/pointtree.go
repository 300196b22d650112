package surface

import (
	"cmp"
	"slices"
)

// The tree's searches may visit this many nodes, plus so many for each point. Real outlines use
// a small part of that; one contrived to need quadratic time is finished without searching.
const (
	baseVisits     = 1 << 24
	visitsPerPoint = 512
)

// pointTree is a k-d tree over some of a polygon's corners, from which they can be removed.
// The node of nodes[from:to] is its middle element, and its children are the two sides.
type pointTree struct {
	points []point
	nodes  []treeNode
	// place is one more than each corner's index in nodes, or zero when it is not in the tree.
	place  []uint32
	visits int
}

type treeNode struct {
	corner uint32
	// live counts the corners of the subtree that have not been removed; low and high bound it.
	live      uint32
	low, high point
}

func (t *pointTree) reset(points []point) {
	t.points, t.nodes = points, t.nodes[:0]
	t.place = slices.Grow(t.place[:0], len(points))[:len(points)]
	clear(t.place)
	t.visits = baseVisits + visitsPerPoint*len(points)
}

func (t *pointTree) add(corner uint32) { t.nodes = append(t.nodes, treeNode{corner: corner}) }

func (t *pointTree) exhausted() bool { return t.visits < 0 }

// build arranges the corners that were added.
func (t *pointTree) build() {
	t.split(t.nodes, -1)
	for i, node := range t.nodes {
		t.place[node.corner] = uint32(i + 1)
	}
}

func (t *pointTree) split(nodes []treeNode, sortedAxis int) {
	if len(nodes) == 0 {
		return
	}
	low, high := t.points[nodes[0].corner], t.points[nodes[0].corner]
	for i := range nodes {
		p := t.points[nodes[i].corner]
		low, high = point{min(low[0], p[0]), min(low[1], p[1])}, point{max(high[0], p[0]), max(high[1], p[1])}
	}
	axis := 0
	if high[1]-low[1] > high[0]-low[0] {
		axis = 1
	}
	if axis != sortedAxis {
		slices.SortFunc(nodes, func(a, b treeNode) int {
			return cmp.Compare(t.points[a.corner][axis], t.points[b.corner][axis])
		})
	}
	middle := len(nodes) / 2
	nodes[middle] = treeNode{nodes[middle].corner, uint32(len(nodes)), low, high}
	t.split(nodes[:middle], axis)
	t.split(nodes[middle+1:], axis)
}

func (t *pointTree) remove(corner uint32) {
	target := int(t.place[corner]) - 1
	if target < 0 {
		return
	}
	t.place[corner] = 0
	for from, to := 0, len(t.nodes); ; {
		middle := from + (to-from)/2
		t.nodes[middle].live--
		switch {
		case target < middle:
			to = middle
		case target > middle:
			from = middle + 1
		default:
			return
		}
	}
}

// anyInside reports whether a corner lies in or on an anticlockwise triangle. One that coincides
// with a corner of the triangle, as at the bridge to a hole, does not count.
// Once the tree is exhausted, the answer is always yes.
func (t *pointTree) anyInside(triangle *[3]point) bool {
	a, b, c := triangle[0], triangle[1], triangle[2]
	low := point{min(a[0], b[0], c[0]), min(a[1], b[1], c[1])}
	high := point{max(a[0], b[0], c[0]), max(a[1], b[1], c[1])}
	return t.exhausted() || t.search(t.nodes, triangle, low, high)
}

func (t *pointTree) search(nodes []treeNode, triangle *[3]point, low, high point) bool {
	if len(nodes) == 0 {
		return false
	}
	t.visits--
	middle := len(nodes) / 2
	node := &nodes[middle]
	a, b, c := triangle[0], triangle[1], triangle[2]
	if node.live == 0 || node.low[0] > high[0] || node.low[1] > high[1] || node.high[0] < low[0] || node.high[1] < low[1] ||
		node.rightOf(c, a) || node.rightOf(a, b) || node.rightOf(b, c) {
		return false
	}
	if p := t.points[node.corner]; t.place[node.corner] != 0 && p != a && p != b && p != c &&
		turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 {
		return true
	}
	return t.search(nodes[:middle], triangle, low, high) || t.search(nodes[middle+1:], triangle, low, high)
}

// rightOf reports whether the node's whole box is on the right of the line from a to b.
func (n *treeNode) rightOf(a, b point) bool {
	leftmost := n.low
	if b[1] < a[1] {
		leftmost[0] = n.high[0]
	}
	if b[0] > a[0] {
		leftmost[1] = n.high[1]
	}
	return turn(a, b, leftmost) < 0
}
