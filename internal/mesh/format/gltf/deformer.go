package gltf

import (
	"slices"
	"strconv"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// deformablePieces returns a node's geometry with what deforms it. That of a rigid node is the still model's.
func (r *rigger) deformablePieces(index integer) ([]piece, error) {
	n := &r.doc.Nodes[index]
	first, driven := r.groups[group{weightsGroup, index}]
	if !driven && !given(n.Skin) {
		return r.piecesOf(n)
	}
	shared, err := r.restPieces(n)
	if err != nil {
		return nil, err
	}
	// Every pose makes a copy of each node's vertices.
	for _, p := range shared {
		if err := r.spend(12 * int64(len(p.Positions))); err != nil {
			return nil, err
		}
	}
	rest := r.restWeights(n)
	weights := func(mesh.State) []float64 { return rest }
	if driven {
		count := len(r.doc.Meshes[*n.Mesh].Primitives[0].Targets)
		weights = func(state mesh.State) []float64 { return state[first:][:count] }
	}
	pieces := slices.Clone(shared)
	for i := range pieces {
		pieces[i].deformer = new(*pieces[i].deformer)
		pieces[i].deformer.Weights = weights
	}
	return pieces, nil
}

func (r *rigger) restPieces(n *node) (pieces []piece, err error) {
	key := shapeKey{shape: *n.Mesh, skin: valueOr(n.Skin, -1)}
	if pieces, read := r.restShapes[key]; read {
		return pieces, nil
	}
	p := pose{deferred: true}
	if given(n.Skin) {
		if p.skeleton, err = r.skeleton(*n.Skin); err != nil {
			return nil, err
		}
	}
	r.restShapes[key], err = r.readShape(*n.Mesh, p)
	return r.restShapes[key], err
}

// skeleton returns nil for a skin without joints.
func (r *rigger) skeleton(index integer) (*mesh.Skeleton, error) {
	if skeleton, read := r.skeletons[index]; read {
		return skeleton, nil
	}
	// The palette is not needed, but making it checks the joints and all the nodes above them.
	if palette, err := r.palette(index); err != nil || palette == nil {
		return nil, err
	}
	inverseBinds, err := r.inverseBinds(index)
	if err != nil {
		return nil, err
	}
	skeleton := new(mesh.Skeleton)
	for i, node := range r.doc.Skins[index].Joints {
		joint := mesh.Joint{Node: r.jointNode(node), InverseBind: camtrans.Identity()}
		if inverseBinds != nil {
			joint.InverseBind = fromColumns(inverseBinds[i][:])
		}
		skeleton.Joints = append(skeleton.Joints, joint)
	}
	r.skeletons[index] = skeleton
	return skeleton, nil
}

// jointNode adds a joint that has been checked, with the nodes above it.
func (r *rigger) jointNode(index integer) int {
	if at, known := r.nodes[index]; known {
		return at
	}
	parent := mesh.NoNode
	if above, isChild := r.parents[index]; isChild {
		parent = r.jointNode(above)
	}
	local, _ := r.doc.Nodes[index].localMatrix()
	return r.addNode(index, parent, local)
}

// deformer reads the morph targets and the skin of a primitive, whose attributes m holds.
func (v *vertexReader) deformer(m *mesh.Mesh, used *outfit) *mesh.Deformer {
	d := &mesh.Deformer{Targets: make([]mesh.Target, len(v.primitive.Targets))}
	for i, stored := range v.primitive.Targets {
		t := &d.Targets[i]
		t.Positions = offsetsOf(v, stored, "POSITION", m.Positions)
		t.Normals = offsetsOf(v, stored, "NORMAL", m.Normals.Values)
		t.Tangents = offsetsOf(v, stored, "TANGENT", m.Tangents.Values)
		t.Colors = offsetsOf(v, stored, "COLOR_0", m.Colors.Values)
		for slot, set := range used.uvSets {
			t.UVs[slot] = offsetsOf(v, stored, "TEXCOORD_"+strconv.Itoa(int(set)), m.UVs[slot].Values)
		}
	}
	if v.pose.skeleton != nil {
		d.Skin = v.readSkin(len(m.Positions))
	}
	return d
}

// offsetsOf reads what a target adds to an attribute, if the mesh has that attribute.
func offsetsOf[V [2]float32 | [3]float32 | [4]float32](
	v *vertexReader, target attributes, name string, values []V,
) mesh.Offsets[V] {
	if values == nil {
		return mesh.Offsets[V]{}
	}
	offsets := attribute[V](v, target, name)
	if len(offsets) > 0 {
		// The fourth number of an offset may be mere padding.
		for c := widthOf(v.doc.Accessors[*target[name]].Type); c < len(offsets[0]); c++ {
			for i := range offsets {
				offsets[i][c] = 0
			}
		}
	}
	sparse := mesh.SparseOffsets(offsets)
	// What is dropped took time but no memory, so it counts for a sixteenth. A face may have hundreds of targets.
	var one V
	v.decoded -= 4 * int64(len(one)) * int64(len(offsets)-len(sparse.By)) * 15 / 16
	return sparse
}

// readSkin returns nil for a primitive that names no joints.
func (v *vertexReader) readSkin(vertices int) *mesh.Skin {
	sets := v.influences()
	if len(sets) == 0 || v.err != nil {
		return nil
	}
	skin := mesh.NewSkin(v.pose.skeleton, vertices)
	var influences []mesh.Influence
	for vertex := range vertices {
		influences = influences[:0]
		for _, set := range sets {
			for k, weight := range set.weights[vertex] {
				joint := set.joints[vertex][k]
				if weight <= 0 {
					continue
				}
				influences = append(influences, mesh.Influence{Joint: uint32(joint), Weight: weight})
			}
		}
		skin.AddVertex(influences)
	}
	return skin
}
