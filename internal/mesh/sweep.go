package mesh

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

const (
	// sweepSide is how many columns the grid of a sweep has each way.
	sweepSide = 128
	// scoutedPoses is how many poses are looked at beforehand, to lay that grid.
	scoutedPoses = 8
)

// Sweep returns a stand-in for so many poses of a model, for fitting a camera: a camera that holds it holds all
// that is visible of them.
// It looks at one pose at a time, and its size does not depend on their number.
//
// A fit asks only for outermost points, so the stand-in need only have the poses' convex hull. What stands still
// stays as it is. Every moving vertex falls into one column of a grid over x and y, each column keeps the box round
// its vertices, and the corners of those boxes stand in for them. So the bounds are exact, and in any other direction
// the stand-in reaches about one column too far at most.
func Sweep(team parallel.Team, poses int, wholePoseAt func(index int) (*Model, error)) (*Model, error) {
	poseAt := func(index int) (*Model, error) {
		pose, err := wholePoseAt(index)
		if err != nil {
			return nil, err
		}
		return pose.Visible(), nil
	}
	first, err := poseAt(0)
	if err != nil || poses == 1 {
		return first, err
	}
	box := first.Bounds(camtrans.Identity())
	for step, steps := 1, min(poses-1, scoutedPoses); step <= steps; step++ {
		pose, err := poseAt(step * (poses - 1) / steps)
		if err != nil {
			return nil, err
		}
		box = box.Union(pose.Bounds(camtrans.Identity()))
	}
	grid, moves := newSweepGrid(box), make([]bool, len(first.Instances))
	for index := 1; index < poses; index++ {
		pose, err := poseAt(index)
		if err != nil {
			return nil, err
		}
		for i := range pose.Instances {
			in := &pose.Instances[i]
			if i < len(moves) && in.Mesh == first.Instances[i].Mesh && in.Matrix == first.Instances[i].Matrix {
				continue
			}
			grid.add(in)
			if i < len(moves) {
				moves[i] = true
			}
		}
		if err := team.Err(); err != nil {
			return nil, err
		}
	}
	swept := *first
	swept.Instances, swept.Clips, swept.Rig, swept.Swept = nil, nil, nil, true
	for i := range first.Instances {
		if moves[i] {
			grid.add(&first.Instances[i])
		} else {
			swept.Instances = append(swept.Instances, first.Instances[i])
		}
	}
	swept.Instances = append(swept.Instances, Instance{Mesh: grid.corners(), Matrix: camtrans.Identity()})
	return &swept, nil
}

// sweepGrid gathers points in columns. Those beyond the grid join the nearest column, which only loosens the fit.
type sweepGrid struct {
	// The boxes are measured from origin, and perUnit says how many columns one unit of x and of y spans.
	origin  camtrans.Vec3
	perUnit [2]float64
	boxes   []camtrans.Box
}

func newSweepGrid(over camtrans.Box) *sweepGrid {
	g := &sweepGrid{boxes: make([]camtrans.Box, sweepSide*sweepSide)}
	for i := range g.boxes {
		g.boxes[i] = camtrans.EmptyBox()
	}
	if over.IsEmpty() {
		return g
	}
	g.origin = over.Min
	for axis := range g.perUnit {
		if size := over.Size()[axis]; size > 0 {
			g.perUnit[axis] = sweepSide / size
		}
	}
	return g
}

func (g *sweepGrid) add(in *Instance) {
	toGrid := camtrans.Translation(g.origin.Negated()).Mul(in.Matrix).Mul(camtrans.Translation(in.Mesh.Origin))
	points := in.Mesh.boxTree(1).points
	for i := range points {
		p := camtrans.Vec3{toGrid[0].At(&points[i]), toGrid[1].At(&points[i]), toGrid[2].At(&points[i])}
		box := &g.boxes[columnAt(p[1]*g.perUnit[1])*sweepSide+columnAt(p[0]*g.perUnit[0])]
		for axis := range 3 {
			if p[axis] < box.Min[axis] {
				box.Min[axis] = p[axis]
			}
			if p[axis] > box.Max[axis] {
				box.Max[axis] = p[axis]
			}
		}
	}
}

func columnAt(place float64) int {
	switch {
	case place >= sweepSide:
		return sweepSide - 1
	case place > 0:
		return int(place)
	}
	return 0
}

// corners returns the corners of the columns' boxes as a cloud of points.
func (g *sweepGrid) corners() *Mesh {
	m := &Mesh{Origin: g.origin}
	for _, box := range g.boxes {
		if box.IsEmpty() {
			continue
		}
		for _, corner := range box.Corners() {
			for axis, value := range corner {
				corner[axis] = min(max(value, -math.MaxFloat32), math.MaxFloat32)
			}
			m.Points = append(m.Points, uint32(len(m.Positions)))
			m.Positions = append(m.Positions, corner.Narrow())
		}
	}
	m.PointParts = []Part{{End: len(m.Points)}}
	return m
}
