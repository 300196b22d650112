package mesh

import (
	"bytes"
	"context"
	"math"

	"softrender/internal/sys/parallel"
)

const (
	leafPoints = 128
	fanOut     = 16
	// leavesPerTask is how many runs of vertices a worker boxes at a time, which takes about 0.1 ms.
	leavesPerTask = 512
)

// boxTree holds the vertices that a mesh's primitives use, with boxes round runs of them.
// Neighbours in a file are mostly neighbours in space, so without any sorting a search for an
// outermost vertex skips nearly all of the runs.
type boxTree struct {
	points [][3]float32
	// levels[0] has a box for each run of leafPoints, and each later level one for fanOut boxes
	// of the level before. The last level is one box; a mesh that draws nothing has no levels.
	levels [][]span
}

// span is a box as its least and its greatest corner.
type span [2][3]float32

func (m *Mesh) boxTree(workers int) *boxTree {
	m.treeOnce.Do(func() {
		// The tree is kept for later jobs, so it is built to the end even if this job is cancelled.
		m.tree = newBoxTree(parallel.NewTeam(context.Background(), workers), m)
	})
	return m.tree
}

func newBoxTree(team parallel.Team, m *Mesh) *boxTree {
	tree := &boxTree{}
	var leaves []span
	if corners := 3*len(m.Triangles) + 2*len(m.Lines) + len(m.Points); corners < len(m.Positions) {
		tree.points = m.cornerPositions(corners)
	} else {
		// Nearly every mesh uses all its vertices, so they are boxed while that is being checked.
		leaves = boxLeaves(team, m.Positions, func() { tree.points = m.usedPositions() })
	}
	if len(tree.points) == 0 {
		return tree
	}
	if len(tree.points) != len(m.Positions) {
		leaves = boxLeaves(team, tree.points, func() {})
	}
	tree.levels = [][]span{leaves}
	for level := leaves; len(level) > 1; {
		level = boxGroups(level)
		tree.levels = append(tree.levels, level)
	}
	return tree
}

// cornerPositions lists each primitive's vertices, for a mesh that uses few of a shared array.
func (m *Mesh) cornerPositions(corners int) [][3]float32 {
	points := make([][3]float32, 0, corners)
	for _, t := range m.Triangles {
		points = append(points, m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]])
	}
	for _, l := range m.Lines {
		points = append(points, m.Positions[l[0]], m.Positions[l[1]])
	}
	for _, p := range m.Points {
		points = append(points, m.Positions[p])
	}
	return points
}

// usedPositions returns Positions without the vertices that no primitive uses.
func (m *Mesh) usedPositions() [][3]float32 {
	used := make([]byte, len(m.Positions))
	for i := range m.Triangles {
		t := &m.Triangles[i]
		used[t[0]], used[t[1]], used[t[2]] = 1, 1, 1
	}
	for _, l := range m.Lines {
		used[l[0]], used[l[1]] = 1, 1
	}
	for _, p := range m.Points {
		used[p] = 1
	}
	count := bytes.Count(used, []byte{1})
	if count == len(used) {
		return m.Positions
	}
	points := make([][3]float32, 0, count)
	for i, isUsed := range used {
		if isUsed == 1 {
			points = append(points, m.Positions[i])
		}
	}
	return points
}

// boxLeaves finds the box of each run of points, in parallel. One of the workers also calls meanwhile.
func boxLeaves(team parallel.Team, points [][3]float32, meanwhile func()) []span {
	leaves := make([]span, (len(points)+leafPoints-1)/leafPoints)
	if len(leaves) < leavesPerTask {
		team = parallel.Team{}
	}
	// The team has no deadline, so Each cannot fail.
	_ = team.Each(2+len(leaves)/leavesPerTask, func(_, task int) {
		if task == 0 {
			meanwhile()
			return
		}
		for leaf := (task - 1) * leavesPerTask; leaf < min(task*leavesPerTask, len(leaves)); leaf++ {
			leaves[leaf] = spanOf(run(points, leaf, leafPoints))
		}
	})
	return leaves
}

func boxGroups(boxes []span) []span {
	groups := make([]span, (len(boxes)+fanOut-1)/fanOut)
	corners := make([][3]float32, 0, 2*fanOut)
	for i := range groups {
		corners = corners[:0]
		for _, box := range run(boxes, i, fanOut) {
			corners = append(corners, box[0], box[1])
		}
		groups[i] = spanOf(corners)
	}
	return groups
}

// run returns the i-th piece of the given size; the last may be shorter.
func run[T any](all []T, i, size int) []T { return all[i*size : min((i+1)*size, len(all))] }

// spanOf compares floats as integers, whose min and max have neither branches nor NaN rules.
func spanOf(points [][3]float32) span {
	key := func(v float32) int32 { return flipNegative(int32(math.Float32bits(v))) }
	value := func(k int32) float32 { return math.Float32frombits(uint32(flipNegative(k))) }
	x0, y0, z0 := key(points[0][0]), key(points[0][1]), key(points[0][2])
	x1, y1, z1 := x0, y0, z0
	for i := range points {
		x, y, z := key(points[i][0]), key(points[i][1]), key(points[i][2])
		x0, y0, z0 = min(x0, x), min(y0, y), min(z0, z)
		x1, y1, z1 = max(x1, x), max(y1, y), max(z1, z)
	}
	return span{{value(x0), value(y0), value(z0)}, {value(x1), value(y1), value(z1)}}
}

// flipNegative turns a float's bits into an integer that sorts as the float does, and back.
func flipNegative(bits int32) int32 { return bits ^ int32(uint32(bits>>31)>>1) }
