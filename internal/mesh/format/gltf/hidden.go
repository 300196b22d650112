package gltf

import "slices"

// placeHiddenCameras adds the cameras at and below the hidden nodes, since KHR_node_visibility hides only what is
// drawn. They come after all others, which so keep their numbers. Hidden nodes have not been checked, and a fault among
// them only loses a camera.
func (r *reader) placeHiddenCameras() {
	seen := map[integer]bool{}
	pending := slices.Clone(r.hiddenRoots)
	slices.Reverse(pending)
	for len(pending) > 0 {
		index := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		n, err := lookUp(r.doc.Nodes, "node", index)
		if err != nil || seen[index] {
			continue
		}
		seen[index] = true
		for _, child := range slices.Backward(n.Children) {
			pending = append(pending, child)
		}
		if !given(n.Camera) {
			continue
		}
		world, err := r.worldMatrix(index, 0)
		if err == nil {
			err = r.placeCamera(n, world)
		}
		if err != nil {
			r.warn("the camera of hidden node %d is left out: %v", index, err)
			continue
		}
		r.hiddenCameras = append(r.hiddenCameras, index)
	}
}

func (r *rigger) rigHiddenCameras() {
	for _, index := range r.hiddenCameras {
		r.rigCamera(&r.doc.Nodes[index], r.jointNode(index), r.worlds[index])
	}
}
