package scene

import (
	"math"
	"sort"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/bvh"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
	"softrender/internal/sys/parallel"
)

// grow builds the tree of some consecutive copies, and fills in their leaves.
func (g *Geometry) grow(team parallel.Team, copies []meshCopy, extent float32) (*bvh.Tree, error) {
	if len(copies) == 0 {
		return new(bvh.Tree), nil
	}
	last := &copies[len(copies)-1]
	first, count := copies[0].first, last.first+len(last.mesh.Triangles)-copies[0].first
	// The records first lie in the order of the file, where the tree reads their bounds.
	corners, sources := g.Corners[3*first:][:3*count], make([]Source, count)
	err := team.Ranges(count, trianglesAtOnce, func(_, from, to int) {
		i := sort.Search(len(copies), func(i int) bool { return copies[i].first > first+from }) - 1
		for ; i < len(copies) && copies[i].first < first+to; i++ {
			c, start := &copies[i], copies[i].first-first
			own, end := max(from-start, 0), min(to-start, len(c.mesh.Triangles))
			c.write(corners[3*start:], sources[start:], own, end, g.key.options.Flat)
		}
	})
	if err != nil {
		return nil, err
	}
	bounds := func(i int) bvh.Bounds { return boundsOf(corners[3*i:]) }
	tree, err := bvh.Build(team, count, extent, g.key.options.Hasty, bounds)
	if err != nil {
		return nil, err
	}
	for i, leaf := range tree.Leaves {
		g.leaves[first+i], g.Sources[first+int(leaf)] = int32(first)+leaf, sources[i]
	}
	return tree, permute(team, corners, tree.Leaves)
}

// permute moves each triangle to its leaf in place, following the cycles, since a second copy would take the most
// memory of all. It uses up the list.
func permute(team parallel.Team, corners []kernel.Corner, leaves []int32) error {
	for i, swaps := 0, 0; i < len(leaves); {
		to := int(leaves[i])
		if to == i {
			i++
			continue
		}
		here, there := (*[3]kernel.Corner)(corners[3*i:]), (*[3]kernel.Corner)(corners[3*to:])
		*here, *there, leaves[i], leaves[to] = *there, *here, leaves[to], int32(to)
		if swaps++; swaps%trianglesAtOnce == 0 && team.Err() != nil {
			break
		}
	}
	return team.Err()
}

func boundsOf(corners []kernel.Corner) (b bvh.Bounds) {
	a, side1, side2 := vectorOf(&corners[0]), vectorOf(&corners[1]), vectorOf(&corners[2])
	for axis, values := range [3][3]float32{{a.X, side1.X, side2.X}, {a.Y, side1.Y, side2.Y}, {a.Z, side1.Z, side2.Z}} {
		b[0][axis], b[1][axis] = values[0]+min(0, values[1], values[2]), values[0]+max(0, values[1], values[2])
	}
	return b
}

// write makes the records of some of the copy's triangles.
func (c *meshCopy) write(corners []kernel.Corner, sources []Source, from, to int, flat bool) {
	m, turn := c.mesh, pipeline.UnitScale(c.matrix)
	normals, handedness := pipeline.NarrowRows(pipeline.UnitScale(turn.NormalMatrix())), handednessOf(turn)
	place := func(index uint32) vec.V {
		p := &m.Positions[index]
		return vec.V{X: float32(c.matrix[0].At(p)), Y: float32(c.matrix[1].At(p)), Z: float32(c.matrix[2].At(p))}
	}
	part := sort.Search(len(m.TriangleParts), func(i int) bool { return from < m.TriangleParts[i].End })
	for i := from; i < to; i++ {
		for i >= m.TriangleParts[part].End {
			part++
		}
		sources[i] = Source{int32(c.firstPart + part), int32(i)}
		t, out := &m.Triangles[i], corners[3*i:][:3]
		a := place(t[0])
		side1, side2 := place(t[1]).Sub(a), place(t[2]).Sub(a)
		if !(a.Dot(a)+side1.Dot(side1)+side2.Dot(side2) < 1e6) {
			a, side1, side2 = vec.V{}, vec.V{}, vec.V{} // hidden, far outside the model's box
		}
		smooth := !flat && len(m.Normals.Values) > 0
		for corner := 0; smooth && corner < 3; corner++ {
			normal := vec.Of(&m.Normals.Values[m.Normals.Indices(m)[i][corner]]).Turned(&normals)
			out[corner].Normal, smooth = packNormal(normal), normal != vec.V{}
		}
		if !smooth {
			face := packNormal(side1.Cross(side2).Scale(handedness))
			out[0].Normal, out[1].Normal, out[2].Normal = face, face, face
		}
		out[0].X, out[0].Y, out[0].Z = a.X, a.Y, a.Z
		out[1].X, out[1].Y, out[1].Z = side1.X, side1.Y, side1.Z
		out[2].X, out[2].Y, out[2].Z = side2.X, side2.Y, side2.Z
	}
}

// packNormal folds a direction of any length onto an octahedron, as two signed 16-bit numbers.
func packNormal(n vec.V) int32 {
	const one = math.MaxInt16
	n = n.Scale(one / (vec.Abs(n.X) + vec.Abs(n.Y) + vec.Abs(n.Z) + 1e-32))
	x, y := int32(vec.Clamp(n.X, -one, one)+(one+1.5))-(one+1), int32(vec.Clamp(n.Y, -one, one)+(one+1.5))-(one+1)
	if n.Z < 0 {
		signX, signY := x>>31|1, y>>31|1
		x, y = (one-y*signY)*signX, (one-x*signX)*signY
	}
	return x&0xffff | y<<16
}

func vectorOf(c *kernel.Corner) vec.V { return vec.V{X: c.X, Y: c.Y, Z: c.Z} }

// Triangle returns a corner of a triangle and its two sides from there, in the scene's space.
func (g *Geometry) Triangle(hit Hit) (corner, side1, side2 vec.V) {
	records := g.Corners[3*int(hit.Leaf):][:3]
	corner, side1, side2 = vectorOf(&records[0]), vectorOf(&records[1]), vectorOf(&records[2])
	if hit.Instance < 0 {
		return corner, side1, side2
	}
	m := &g.Instances[hit.Instance].ToScene
	return corner.Moved(m), side1.Turned(m), side2.Turned(m)
}
