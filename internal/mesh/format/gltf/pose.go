package gltf

import (
	"math"
	"strconv"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// pose is what deforms a mesh: first the morph weights, then the skin.
type pose struct {
	weights []float32
	// palette takes the mesh to the world for each joint. It is nil without a skin.
	palette []camtrans.Mat4

	// A deferred pose leaves the vertices as they are stored, for a rig to deform. Its skeleton is nil without a skin.
	deferred bool
	skeleton *mesh.Skeleton
}

// morphed reads an attribute and adds each morph target's share.
func morphed[V vector](v *vertexReader, name string) []V {
	values := attribute[V](v, v.primitive.Attributes, name)
	for t, target := range v.primitive.Targets {
		if values == nil || t >= len(v.pose.weights) || v.pose.weights[t] == 0 {
			continue
		}
		for i, offset := range attribute[V](v, target, name) {
			// The fourth number of an offset may be mere padding.
			for c := range min(len(offset), widthOf(v.doc.Accessors[*target[name]].Type)) {
				sum := values[i][c] + float32(v.pose.weights[t]*offset[c])
				values[i][c] = min(max(sum, -math.MaxFloat32), math.MaxFloat32)
			}
		}
	}
	return values
}

// palette returns each joint's world matrix times its inverse bind matrix.
func (r *reader) palette(index integer) ([]camtrans.Mat4, error) {
	if palette, ok := r.palettes[index]; ok {
		return palette, nil
	}
	s, err := lookUp(r.doc.Skins, "skin", index)
	if err != nil {
		return nil, err
	}
	inverseBinds, err := r.inverseBinds(index)
	if err != nil {
		return nil, err
	}
	var palette []camtrans.Mat4
	for i, joint := range s.Joints {
		matrix, err := r.worldMatrix(joint, 0)
		if err != nil {
			return nil, within(err, "skin", index)
		}
		if inverseBinds != nil {
			matrix = matrix.Mul(fromColumns(inverseBinds[i][:]))
		}
		palette = append(palette, matrix)
	}
	r.palettes[index] = palette
	return palette, nil
}

// inverseBinds returns nil for a skin that has none.
func (r *reader) inverseBinds(index integer) ([][16]float32, error) {
	s := &r.doc.Skins[index]
	if !given(s.InverseBindMatrices) {
		return nil, nil
	}
	all := selection{total: len(s.Joints)}
	matrices, err := readVectors[[16]float32](r, "inverse bind matrices", *s.InverseBindMatrices, all)
	return matrices, within(err, "skin", index)
}

// influences are four joints and their weights for each vertex.
type influences struct{ joints, weights [][4]float32 }

func (v *vertexReader) influences() []influences {
	var sets []influences
	for v.pose.palette != nil || v.pose.skeleton != nil {
		number := strconv.Itoa(len(sets))
		set := influences{
			attribute[[4]float32](v, v.primitive.Attributes, "JOINTS_"+number),
			attribute[[4]float32](v, v.primitive.Attributes, "WEIGHTS_"+number),
		}
		if set.joints == nil || set.weights == nil {
			break
		}
		v.dropStrayJoints(set)
		sets = append(sets, set)
	}
	return sets
}

// dropStrayJoints takes the weight from each joint that the skin does not have.
func (v *vertexReader) dropStrayJoints(set influences) {
	count := len(v.pose.palette)
	if v.pose.skeleton != nil {
		count = len(v.pose.skeleton.Joints)
	}
	for i := range set.joints {
		for k, joint := range set.joints[i] {
			if set.weights[i][k] > 0 && (joint < 0 || joint >= float32(count)) {
				set.weights[i][k] = 0
				v.warn("a joint is out of range for its skin's %d; its vertex is placed without it", count)
			}
		}
	}
}

// skin moves the vertices to the world by their joints, and reports whether they have any.
func (v *vertexReader) skin(m *mesh.Mesh) bool {
	sets := v.influences()
	if len(sets) == 0 || v.err != nil {
		return false
	}
	mirrored := make([]bool, len(m.Positions))
	for i := range m.Positions {
		matrix := blend(v.pose.palette, sets, i)
		mirrored[i] = matrix.Mirrors()
		moveVertex(m, i, matrix)
	}
	// A mirroring matrix reverses the winding. The pipeline allows for that in an instance's matrix, but
	// cannot see a mirror that skinning has put into the vertices.
	for i, t := range m.Triangles {
		if mirrored[t[0]] {
			m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
	return true
}

// blend averages a vertex's joint matrices. Its weights need not add up to 1.
func blend(palette []camtrans.Mat4, sets []influences, vertex int) camtrans.Mat4 {
	var (
		sum   camtrans.Mat4
		total float64
	)
	for _, set := range sets {
		for k, weight := range set.weights[vertex] {
			joint := set.joints[vertex][k]
			if weight <= 0 {
				continue
			}
			total += float64(weight)
			for row := range 3 {
				for column, value := range palette[int(joint)][row] {
					sum[row][column] += float64(float64(weight) * value)
				}
			}
		}
	}
	if total == 0 {
		return palette[0]
	}
	sum[3][3] = total // Point divides by it
	return sum
}

func moveVertex(m *mesh.Mesh, i int, matrix camtrans.Mat4) {
	m.Positions[i] = matrix.Point(camtrans.Widen(m.Positions[i])).Narrow()
	if m.Normals.Values != nil {
		m.Normals.Values[i] = matrix.NormalMatrix().Direction(camtrans.Widen(m.Normals.Values[i])).Unit().Narrow()
	}
	if m.Tangents.Values != nil {
		tangent := &m.Tangents.Values[i]
		moved := matrix.Direction(camtrans.Widen([3]float32(tangent[:3]))).Unit().Narrow()
		copy(tangent[:], moved[:])
		if matrix.Mirrors() {
			tangent[3] = -tangent[3]
		}
	}
}
