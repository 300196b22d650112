package gltf

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/assemble"
)

var (
	errCycle     = errors.New("a node contains itself: the hierarchy has a cycle")
	errNotFinite = errors.New("its transform is not finite")
)

func (n *node) localMatrix() (camtrans.Mat4, error) {
	sized := func(list numbers, size int) bool { return len(list) == 0 || len(list) == size }
	if !sized(n.Matrix, 16) || !sized(n.Translation, 3) || !sized(n.Rotation, 4) || !sized(n.Scale, 3) {
		return camtrans.Mat4{}, errors.New("its matrix, translation, rotation or scale has the wrong length")
	}
	// Some exporters write an identity matrix beside the translation, rotation and scale.
	if len(n.Matrix) > 0 && fromColumns(n.Matrix) != camtrans.Identity() {
		return fromColumns(n.Matrix), nil
	}
	var rotation camtrans.Vec4
	copy(rotation[:], n.Rotation)
	return compose(n.Translation.vec3(0), rotation, n.Scale.vec3(1)), nil
}

// fromColumns reads an affine matrix stored column by column.
func fromColumns[T float32 | float64](stored []T) camtrans.Mat4 {
	m := camtrans.Identity()
	for row := range 3 {
		for column := range 4 {
			m[row][column] = float64(stored[4*column+row])
		}
	}
	return m
}

// compose returns translate·rotate·scale. Unlike camtrans, it takes the quaternion as it is,
// as glTF viewers do, so that a file whose quaternions are not of length 1 looks as it does there.
func compose(translation camtrans.Vec3, quaternion camtrans.Vec4, scale camtrans.Vec3) camtrans.Mat4 {
	m := camtrans.Translation(translation)
	axis := quaternion.XYZ()
	for column := range 3 {
		var unit camtrans.Vec3
		unit[column] = 1
		across := axis.Cross(unit).Scale(2)
		turned := unit.Add(across.Scale(quaternion[3])).Add(axis.Cross(across)).Scale(scale[column])
		for row, value := range turned {
			m[row][column] = value
		}
	}
	return m
}

func isFinite(m camtrans.Mat4) bool {
	for _, row := range m {
		for _, value := range row {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return false
			}
		}
	}
	return true
}

// worldMatrix places a joint, which need not be part of the scene. Depth counts the joints below it.
func (r *reader) worldMatrix(index integer, depth int) (camtrans.Mat4, error) {
	world, known := r.worlds[index]
	if known {
		return world, nil
	}
	if depth > min(len(r.doc.Nodes), r.loader.Limits.Nesting) {
		return world, fmt.Errorf("the joints above node %d form a cycle or are nested too deeply", index)
	}
	n, err := lookUp(r.doc.Nodes, "node", index)
	if err != nil {
		return world, err
	}
	if world, err = n.localMatrix(); err != nil {
		return world, within(err, "node", index)
	}
	if parent, isChild := r.parents[index]; isChild {
		above, err := r.worldMatrix(parent, depth+1)
		if err != nil {
			return world, err
		}
		world = above.Mul(world)
	}
	if !isFinite(world) {
		return world, within(errNotFinite, "node", index)
	}
	r.worlds[index] = world
	return world, nil
}

// checkCopies checks that there is data for all the copies that a node claims to draw.
func (r *reader) checkCopies(n *node) error {
	if n.Extensions.Instancing == nil {
		return nil
	}
	from := n.Extensions.Instancing.Attributes
	for _, name := range slices.Sorted(maps.Keys(from)) {
		if !given(from[name]) {
			continue
		}
		if _, err := r.elements(*from[name], 0); err != nil {
			return fmt.Errorf("instances: %s: %w", name, err)
		}
	}
	return nil
}

// copies returns how many times a node draws its mesh.
func (r *reader) copies(n *node) int {
	if n.Extensions.Instancing == nil {
		return 1
	}
	count := 0
	for _, index := range n.Extensions.Instancing.Attributes {
		count = max(count, r.claimedCount(index))
	}
	return count
}

// copyMatrices returns the world matrix of each copy that a node draws.
func (r *reader) copyMatrices(n *node, world camtrans.Mat4) ([]camtrans.Mat4, error) {
	if n.Extensions.Instancing == nil {
		return []camtrans.Mat4{world}, nil
	}
	from := n.Extensions.Instancing.Attributes
	v := &vertexReader{reader: r, selection: selection{total: r.copies(n)}}
	translations := attribute[[3]float32](v, from, "TRANSLATION")
	rotations := attribute[[4]float32](v, from, "ROTATION")
	scales := attribute[[3]float32](v, from, "SCALE")
	if v.err != nil {
		return nil, fmt.Errorf("instances: %w", v.err)
	}
	// Without any transform the copies coincide, and one shows them all.
	matrices := make([]camtrans.Mat4, max(len(translations), len(rotations), len(scales), 1))
	for i := range matrices {
		translation, rotation, scale := camtrans.Vec3{}, camtrans.Vec4{}, camtrans.Vec3{1, 1, 1}
		if i < len(translations) {
			translation = camtrans.Widen(translations[i])
		}
		if i < len(rotations) {
			q := rotations[i]
			rotation = camtrans.Vec4{float64(q[0]), float64(q[1]), float64(q[2]), float64(q[3])}
		}
		if i < len(scales) {
			scale = camtrans.Widen(scales[i])
		}
		matrices[i] = world.Mul(compose(translation, rotation, scale))
	}
	count := len(matrices)
	matrices = slices.DeleteFunc(matrices, func(m camtrans.Mat4) bool { return !isFinite(m) })
	r.warnOfDamage(count-len(matrices), assemble.LostTransform)
	return matrices, nil
}
