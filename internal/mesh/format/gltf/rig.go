package gltf

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// rigger walks the scene a second time, and notes how each thing hangs on the nodes rather than where it stands.
type rigger struct {
	*animator
	// nodes gives the place in the rig of each of the file's nodes.
	nodes     map[integer]int
	skeletons map[integer]*mesh.Skeleton
	// restShapes holds the geometry of the meshes that deform, without any pose.
	restShapes map[shapeKey][]piece
	// shownObjects counts those of the still model's objects that have been met.
	shownObjects int
}

func (a *animator) buildRig() error {
	for g := range a.groups {
		if g.kind == visibilityGroup {
			a.doc.Nodes[g.index].switched = true
		}
	}
	// Nodes that only a clip shows were not part of the first check.
	roots, _, err := a.checkScene()
	if err != nil {
		return err
	}
	r := &rigger{
		animator: a, nodes: map[integer]int{}, skeletons: map[integer]*mesh.Skeleton{},
		restShapes: map[shapeKey][]piece{},
	}
	r.rig.Objects = slices.Clone(r.model.Objects)
	if err := r.rigAll(roots, mesh.NoNode, camtrans.Identity(), true); err != nil {
		return err
	}
	r.rigHiddenCameras()
	return nil
}

// rigAll adds nodes below a parent, whose matrix at rest is above. Shown says whether the still model has them.
func (r *rigger) rigAll(nodes []integer, parent int, above camtrans.Mat4, shown bool) error {
	for _, index := range nodes {
		n := &r.doc.Nodes[index]
		if n.leftOut() {
			continue
		}
		local, err := n.localMatrix()
		if err != nil {
			return within(err, "node", index)
		}
		at, world, nodeShown := r.addNode(index, parent, local), above.Mul(local), shown && !n.hidden()
		if given(n.Camera) && nodeShown {
			r.rigCamera(n, at, world)
		}
		r.rigLight(n, at)
		if given(n.Mesh) {
			if err := r.rigShape(index, at, nodeShown); err != nil {
				return within(err, "node", index)
			}
		}
		if err := r.rigAll(n.Children, at, world, nodeShown); err != nil {
			return err
		}
	}
	return nil
}

// addNode returns the place in the rig of a node below a parent. It may be there already, as a joint.
func (r *rigger) addNode(index integer, parent int, local camtrans.Mat4) int {
	if at, known := r.nodes[index]; known && r.rig.Nodes[at].Parent == parent {
		return at
	}
	added := mesh.Node{Parent: parent}
	added.Place = func(_ mesh.State, above camtrans.Mat4) camtrans.Mat4 { return above.Mul(local) }
	if first, driven := r.groups[group{transformGroup, index}]; driven {
		added.Place = func(s mesh.State, above camtrans.Mat4) camtrans.Mat4 {
			rotation := camtrans.Vec4(s[first+rotationAt:])
			return above.Mul(compose(s.Vec3(first+translationAt), rotation, s.Vec3(first+scaleAt)))
		}
	}
	if visible, driven := r.groups[group{visibilityGroup, index}]; driven {
		added.Hidden = func(s mesh.State) bool { return s[visible] == 0 }
	}
	r.nodes[index] = len(r.rig.Nodes)
	r.rig.Nodes = append(r.rig.Nodes, added)
	return r.nodes[index]
}

// rigCamera adds a camera if the still model has it, so that the two number their cameras alike.
func (r *rigger) rigCamera(n *node, at int, world camtrans.Mat4) {
	stored, name := r.doc.Cameras[*n.Camera], n.Name
	if _, usable := stored.at(world, name); !usable {
		return
	}
	first, driven := r.groups[group{lensGroup, *n.Camera}]
	r.rig.Cameras = append(r.rig.Cameras, mesh.Attachment[mesh.Camera]{
		Node: at,
		At: func(state mesh.State, world camtrans.Mat4) (mesh.Camera, bool) {
			now := stored
			fill(now.fields(), state, first, driven)
			return now.at(world, name)
		},
	})
}

func (r *rigger) rigShape(index integer, at int, shown bool) error {
	n := &r.doc.Nodes[index]
	pieces, err := r.deformablePieces(index)
	if err != nil || len(pieces) == 0 {
		return err
	}
	if err := assemble.CheckInstances(r.loader, r.file, len(r.rig.Shapes)+len(pieces)*r.copies(n)); err != nil {
		return err
	}
	matrices, err := r.copyMatrices(n, camtrans.Identity())
	if err != nil {
		return err
	}
	object := r.shownObjects
	if shown {
		r.shownObjects++
	} else {
		object = len(r.rig.Objects)
		r.rig.Objects = append(r.rig.Objects, r.objectName(index))
	}
	for _, matrix := range matrices {
		for _, p := range pieces {
			instance := mesh.Instance{Mesh: p.Mesh, Matrix: matrix, Object: object}
			if p.inWorld {
				instance.Matrix = camtrans.Identity()
			}
			r.rig.Shapes = append(r.rig.Shapes, mesh.Shape{Instance: instance, Node: at, Deformer: p.deformer})
		}
	}
	return nil
}
