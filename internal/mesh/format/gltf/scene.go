package gltf

import (
	"cmp"
	"fmt"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// readScene checks the default scene's node tree and unfolds it into instances and cameras.
func (r *reader) readScene() error {
	roots, instances, err := r.checkScene()
	if err != nil {
		return err
	}
	r.model.Instances = make([]mesh.Instance, 0, instances)
	if err := r.placeAll(roots, camtrans.Identity()); err != nil {
		return err
	}
	r.placeHiddenCameras()
	return nil
}

// checkScene holds the node tree to the limits, and returns its roots and how many instances it unfolds into.
func (r *reader) checkScene() (roots []integer, instances int, err error) {
	if roots, err = r.roots(); err != nil {
		return nil, 0, err
	}
	if err := r.decompressScene(roots); err != nil {
		return nil, 0, err
	}
	sizes := r.shapeSizes()
	graph := assemble.Graph[integer]{
		Open: func(index integer) (assemble.Unfolded, []integer, error) { return r.openNode(index, sizes) },
		Name: func(index integer) string { return fmt.Sprintf("node %d", index) },
	}
	instances, err = graph.Check(r.loader, r.file, roots)
	return roots, instances, err
}

// roots returns the default scene's nodes. A file that is a mere library has all of it drawn.
func (r *reader) roots() ([]integer, error) {
	if len(r.doc.Nodes) == 0 && len(r.doc.Scenes) == 0 {
		for i := range r.doc.Meshes {
			r.doc.Nodes = append(r.doc.Nodes, node{Mesh: new(integer(i))})
		}
	}
	r.parents = map[integer]integer{}
	for i := range r.doc.Nodes {
		for _, child := range r.doc.Nodes[i].Children {
			r.parents[child] = integer(i)
		}
	}
	if len(r.doc.Scenes) > 0 {
		scene, err := lookUp(r.doc.Scenes, "scene", max(valueOr(r.doc.Scene, 0), 0))
		if err != nil {
			return nil, err
		}
		return scene.Nodes, nil
	}
	var roots []integer
	for i := range integer(len(r.doc.Nodes)) {
		if _, isChild := r.parents[i]; !isChild {
			roots = append(roots, i)
		}
	}
	if len(roots) == 0 && len(r.doc.Nodes) > 0 {
		return nil, errCycle
	}
	return roots, nil
}

// shapeSizes returns how many primitives each mesh claims to draw, without reading any of it.
// It also notes which positions are shared.
func (r *reader) shapeSizes() []float64 {
	sizes := make([]float64, len(r.doc.Meshes))
	r.positionUsers = map[integer]int{}
	for i, s := range r.doc.Meshes {
		for _, p := range s.Primitives {
			counted := p.Attributes["POSITION"]
			r.positionUsers[valueOr(counted, -1)]++
			if given(p.Indices) {
				counted = p.Indices
			}
			sizes[i] += float64(drawnBy(valueOr(p.Mode, modeTriangles), r.claimedCount(counted)))
		}
	}
	return sizes
}

// claimedCount is 0 for an accessor that does not exist, which is an error only once it is read.
func (r *reader) claimedCount(index *integer) int {
	if index == nil || *index < 0 || *index >= integer(len(r.doc.Accessors)) {
		return 0
	}
	return int(max(r.doc.Accessors[*index].Count, 0))
}

func (r *reader) openNode(index integer, sizes []float64) (assemble.Unfolded, []integer, error) {
	n, err := lookUp(r.doc.Nodes, "node", index)
	if err != nil || n.leftOut() {
		return assemble.Unfolded{}, nil, err
	}
	if !given(n.Mesh) {
		return assemble.Unfolded{}, n.Children, nil
	}
	size, err := lookUp(sizes, "mesh", *n.Mesh)
	if err != nil {
		return assemble.Unfolded{}, nil, within(err, "node", index)
	}
	// Memory for the instances is allocated by this count, so the file must have the data to back it.
	if err := r.checkCopies(n); err != nil {
		return assemble.Unfolded{}, nil, within(err, "node", index)
	}
	copies := float64(r.copies(n))
	return assemble.Unfolded{Instances: copies, Primitives: float64(copies * *size)}, n.Children, nil
}

func (n *node) hidden() bool { return !valueOr(n.Extensions.Visibility.Visible, true) }

// leftOut reports whether the node is hidden, and no clip shows it.
func (n *node) leftOut() bool { return n.hidden() && !n.switched }

func (r *reader) objectName(index integer) string {
	n := &r.doc.Nodes[index]
	return string(cmp.Or(n.Name, r.doc.Meshes[*n.Mesh].Name, label(fmt.Sprintf("node %d", index))))
}

func (r *reader) placeAll(nodes []integer, parent camtrans.Mat4) error {
	for _, index := range nodes {
		n := &r.doc.Nodes[index]
		if n.hidden() {
			r.hiddenRoots = append(r.hiddenRoots, index)
			continue
		}
		local, err := n.localMatrix()
		world := parent.Mul(local)
		if err == nil && given(n.Camera) {
			err = r.placeCamera(n, world)
		}
		if err == nil && given(n.Mesh) {
			err = r.placeShape(index, world)
		}
		if err != nil {
			return within(err, "node", index)
		}
		r.placeLight(n, world)
		if err := r.placeAll(n.Children, world); err != nil {
			return err
		}
	}
	return nil
}

// placeShape adds a node's mesh to the model, as one object.
func (r *reader) placeShape(index integer, world camtrans.Mat4) error {
	n := &r.doc.Nodes[index]
	pieces, err := r.piecesOf(n)
	if err != nil || len(pieces) == 0 {
		return err
	}
	// Primitives that could not be joined into one mesh are instances of their own. The check of the node tree
	// came before they were read, and so could not count them.
	if needed := len(r.model.Instances) + len(pieces)*r.copies(n); needed > min(cap(r.model.Instances), assemble.MaxInstances) {
		if err := assemble.CheckInstances(r.loader, r.file, needed); err != nil {
			return err
		}
	}
	matrices, err := r.copyMatrices(n, world)
	if err != nil {
		return err
	}
	object := len(r.model.Objects)
	r.model.Objects = append(r.model.Objects, r.objectName(index))
	for _, matrix := range matrices {
		if !isFinite(matrix) {
			return errNotFinite
		}
		for _, p := range pieces {
			instance := mesh.Instance{Mesh: p.Mesh, Matrix: matrix, Object: object}
			if p.inWorld {
				instance.Matrix = camtrans.Identity()
			}
			r.model.Instances = append(r.model.Instances, instance)
		}
	}
	return nil
}
