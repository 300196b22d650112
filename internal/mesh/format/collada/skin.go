package collada

import (
	"cmp"
	"slices"

	"softrender/internal/camtrans"
)

// skin moves each position by the weighted mean of its joints' matrices: the joint's place in the scene,
// after its inverse bind matrix, after the skin's bind shape matrix.
func (p *pose) skin(s *scope, e *element, positions []float64) {
	bindShape := camtrans.Identity()
	if v := e.child("bind_shape_matrix").numbers().floats; len(v) >= matrixWidth {
		bindShape = matrixOf(v)
	}
	joints := p.jointMatrices(s, e)
	table := e.child("vertex_weights")
	weights := s.named(table, "WEIGHT", 1)
	jointAt, weightAt := inputOf(table, "JOINT").count("offset", 0), inputOf(table, "WEIGHT").count("offset", 1)
	stride := max(jointAt, weightAt) + 1
	counts, pairs := table.child("vcount").numbers().indices, table.child("v").numbers().indices
	if !s.spend(4 * len(pairs)) {
		return
	}
	p.turns, p.mirrored = make([][3][3]float32, len(positions)/3), make([]bool, len(positions)/3)
	for vertex := range p.turns {
		var (
			sum   camtrans.Mat4
			total float64
		)
		for n := uint32(0); vertex < len(counts) && n < counts[vertex] && len(pairs) >= stride; n++ {
			joint, index := pairs[jointAt], pairs[weightAt]
			if pairs = pairs[stride:]; uint(index) >= uint(weights.count) || !(weights.at(int(index), 0) > 0) {
				continue
			}
			// The joint -1 is the bind shape itself.
			matrix, weight := &joints[min(uint(joint), uint(len(joints)-1))], weights.at(int(index), 0)
			for row := range 3 {
				sum[row] = sum[row].Add(matrix[row].Scale(weight))
			}
			total += weight
		}
		matrix := bindShape
		if total > 0 {
			mean := camtrans.Mat4{sum[0].Scale(1 / total), sum[1].Scale(1 / total), sum[2].Scale(1 / total), {3: 1}}
			matrix = mean.Mul(bindShape)
		}
		moved, turn := matrix.Point(camtrans.Vec3(positions[3*vertex:])), matrix.NormalMatrix()
		copy(positions[3*vertex:], moved[:])
		p.turns[vertex] = [3][3]float32{turn[0].XYZ().Narrow(), turn[1].XYZ().Narrow(), turn[2].XYZ().Narrow()}
		p.mirrored[vertex] = matrix.Mirrors()
	}
}

// jointMatrices returns what each joint does to the bind shape, and last the identity, which a missing joint has too.
func (p *pose) jointMatrices(s *scope, skin *element) []camtrans.Mat4 {
	names := s.named(skin.child("joints"), "JOINT", 1).names
	binds := s.named(skin.child("joints"), "INV_BIND_MATRIX", matrixWidth)
	var roots []*element
	for skeleton := range p.instance.all("skeleton") {
		if root := s.find("node", skeleton.content()); root != nil {
			roots = append(roots, root)
		}
	}
	var matrices []camtrans.Mat4
	for i, name := range names {
		if !s.spend(128 + 16*len(roots)) {
			break
		}
		joint := s.nodes[s.findJoint(name, roots)]
		if joint == nil || i >= binds.count || len(binds.columns) < matrixWidth {
			s.warn(skin, "the joint %q is not in the scene or has no bind matrix; its vertices stay as bound", name)
			matrices = append(matrices, camtrans.Identity())
			continue
		}
		matrices = append(matrices, joint.world.Mul(matrixOf(binds.floats[binds.offset+i*binds.stride:])))
		p.inWorld = true
	}
	return append(matrices, camtrans.Identity())
}

// jointIndex lists the nodes that have each sid, and each name, in the document's order.
type jointIndex struct{ bySID, byName map[string][]*element }

// findJoint looks for a sid below the skeleton's roots, as the specification has it, and then wherever
// exporters put it.
func (r *reader) findJoint(name string, roots []*element) *element {
	if r.joints.bySID == nil {
		r.joints = jointIndex{map[string][]*element{}, map[string][]*element{}}
		for _, e := range r.byName["node"] {
			if sid, name := e.attribute("sid"), e.attribute("name"); r.nodes[e] != nil {
				r.joints.bySID[sid] = append(r.joints.bySID[sid], e)
				r.joints.byName[name] = append(r.joints.byName[name], e)
			}
		}
	}
	namesakes := r.joints.bySID[name]
	for _, root := range roots {
		at, _ := slices.BinarySearchFunc(namesakes, root, func(a, b *element) int { return a.first - b.first })
		if at < len(namesakes) && namesakes[at].first < root.last {
			return namesakes[at]
		}
	}
	return cmp.Or(r.find("node", name), firstOf(namesakes), firstOf(r.joints.byName[name]))
}

func firstOf(list []*element) *element {
	if len(list) == 0 {
		return nil
	}
	return list[0]
}
