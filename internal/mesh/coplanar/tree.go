package coplanar

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

const (
	leafTriangles = 16
	fanOutBits    = 2
	fanOut        = 1 << fanOutBits
)

// tree holds boxes round runs of items: its leaves first, then one box for every fanOut of the level before.
type tree [][]camtrans.Box

func newTree(leaves []camtrans.Box) tree {
	t := tree{leaves}
	for level := leaves; len(level) > 1; t = append(t, level) {
		parents := make([]camtrans.Box, (len(level)+fanOut-1)/fanOut)
		for i, box := range level {
			if i%fanOut > 0 {
				box = box.Union(parents[i/fanOut])
			}
			parents[i/fanOut] = box
		}
		level = parents
	}
	return t
}

// triangleTree boxes a mesh's triangles in file order, in which neighbours are mostly neighbours in space.
func triangleTree(team parallel.Team, m *mesh.Mesh) tree {
	const leavesAtOnce = 1024
	leaves := make([]camtrans.Box, (len(m.Triangles)+leafTriangles-1)/leafTriangles)
	// Whoever uses the result asks the team whether it stopped.
	_ = team.Ranges(len(leaves), leavesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			leaves[i] = boxOf(m.Positions, m.Triangles[i*leafTriangles:min((i+1)*leafTriangles, len(m.Triangles))])
		}
	})
	return newTree(leaves)
}

// boxOf compares floats as integers that sort the same way, whose min and max need no branch.
func boxOf(positions [][3]float32, triangles [][3]uint32) camtrans.Box {
	flip := func(bits int32) int32 { return bits ^ int32(uint32(bits>>31)>>1) }
	key := func(v float32) int32 { return flip(int32(math.Float32bits(v))) }
	value := func(k int32) float64 { return float64(math.Float32frombits(uint32(flip(k)))) }
	var x0, y0, z0 int32 = math.MaxInt32, math.MaxInt32, math.MaxInt32
	var x1, y1, z1 int32 = math.MinInt32, math.MinInt32, math.MinInt32
	for i := range triangles {
		for _, index := range &triangles[i] {
			p := &positions[index]
			x, y, z := key(p[0]), key(p[1]), key(p[2])
			x0, y0, z0 = min(x0, x), min(y0, y), min(z0, z)
			x1, y1, z1 = max(x1, x), max(y1, y), max(z1, z)
		}
	}
	return camtrans.Box{
		Min: camtrans.Vec3{value(x0), value(y0), value(z0)}, Max: camtrans.Vec3{value(x1), value(y1), value(z1)},
	}
}

// probe is a question to a tree: which leaves come near a box, and near a plane through it?
type probe struct {
	box camtrans.Box
	// The plane is normal·p = offset, and near is within slack of it. A zero normal leaves the plane out.
	normal        camtrans.Vec3
	offset, slack float64
	// Leaves from skipFrom up to skipTo are of no interest.
	skipFrom, skipTo int
	// steps counts the boxes that were tried.
	steps int
}

func (p *probe) touches(b *camtrans.Box) bool {
	if b.Min[0] > p.box.Max[0] || b.Max[0] < p.box.Min[0] || b.Min[1] > p.box.Max[1] || b.Max[1] < p.box.Min[1] ||
		b.Min[2] > p.box.Max[2] || b.Max[2] < p.box.Min[2] {
		return false
	}
	var least, most float64
	for axis, lean := range &p.normal {
		low, high := float64(lean*b.Min[axis]), float64(lean*b.Max[axis])
		if lean < 0 {
			low, high = high, low
		}
		least, most = least+low, most+high
	}
	return least <= p.offset+p.slack && most >= p.offset-p.slack
}

// visit calls found with each leaf that the probe touches.
func (t tree) visit(p *probe, found func(leaf int)) { t.descend(p, len(t)-1, 0, found) }

func (t tree) descend(p *probe, level, node int, found func(leaf int)) {
	p.steps++
	first, end := node<<(fanOutBits*level), min((node+1)<<(fanOutBits*level), len(t[0]))
	if first >= p.skipFrom && end <= p.skipTo || !p.touches(&t[level][node]) {
		return
	}
	if level == 0 {
		found(node)
		return
	}
	for child := node * fanOut; child < min((node+1)*fanOut, len(t[level-1])); child++ {
		t.descend(p, level-1, child, found)
	}
}

func grown(b camtrans.Box, by float64) camtrans.Box {
	margin := camtrans.Vec3{by, by, by}
	return camtrans.Box{Min: b.Min.Sub(margin), Max: b.Max.Add(margin)}
}

// mortonCode interleaves the bits of a point's place in a box, so that sorting by it keeps neighbours together.
func mortonCode(p camtrans.Vec3, within camtrans.Box) (code uint64) {
	const bits = 10
	size := within.Size()
	for axis := range p {
		share := (p[axis] - within.Min[axis]) / max(size[0], size[1], size[2])
		if !(share > 0) {
			continue
		}
		cell := uint64(min(share, 1) * (1<<bits - 1))
		for bit := range bits {
			code |= cell >> bit & 1 << (3*bit + axis)
		}
	}
	return code
}
