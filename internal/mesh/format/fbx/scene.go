package fbx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
)

// node is a model's place in the hierarchy.
type node struct {
	model *object
	// index is its place among the rig's nodes.
	index, depth int
	transform    *transform
	// inScene is set if it hangs from the scene's root, and hidden if it is not to be seen at rest.
	inScene, hidden bool
	// lost is set if its transform, or one above it, is not finite.
	lost bool
}

// readScene builds the rig from the file's models.
func (r *reader) readScene() error {
	var meshes []*node
	nodes, err := r.readNodes()
	if err != nil {
		return err
	}
	for _, n := range nodes {
		switch geometry := geometryOf(n.model); {
		case !n.inScene:
		case geometry != nil && n.lost:
			r.warn(n.model.record, assemble.LostTransform, assemble.ErrLeftOut)
		case geometry != nil:
			meshes = append(meshes, n)
		case slices.Contains([]string{"Nurb", "Nurbs", "NurbsSurface", "TrimNurbsSurface", "Patch"}, n.model.kind):
			r.warn(n.model.record, "%q is a NURBS or patch surface, which is %w", kept(n.model.title),
				assemble.ErrLeftOut)
		case !n.lost:
			r.addCamera(n)
		}
	}
	if len(meshes) > 0 && !slices.ContainsFunc(meshes, func(n *node) bool { return !n.hidden }) {
		r.warn(r.root, "all its meshes are marked as hidden; drawn all the same")
		for _, n := range nodes {
			n.hidden, r.rig.Nodes[n.index].Hidden = false, nil
		}
	}
	return r.addShapes(meshes)
}

// readNodes returns a node for each model, in the order of the file.
func (r *reader) readNodes() ([]*node, error) {
	var nodes []*node
	for _, o := range r.objects {
		if !o.is("Model") {
			continue
		}
		n, err := r.nodeOf(o, 0)
		if err != nil {
			return nil, err
		}
		if nodes = append(nodes, n); len(nodes)%(1<<14) == 0 {
			if err := cmp.Or(assemble.CheckInstances(r.loader, r.file, len(nodes)), r.loader.Team.Err()); err != nil {
				return nil, err
			}
		}
	}
	// A file that connects nothing to the root is a mere library, and has all of it drawn.
	if r.scene.firstBelow("Model") == nil {
		for _, n := range nodes {
			n.inScene = true
		}
	}
	return nodes, nil
}

// nodeOf adds a model to the rig after those above it. Waiting counts the models below it that are being added.
func (r *reader) nodeOf(model *object, waiting int) (*node, error) {
	if n, met := r.nodes[model]; met && n == nil {
		return nil, fmt.Errorf("the model %q contains itself: the hierarchy has a cycle", kept(model.title))
	} else if met {
		return n, nil
	}
	r.nodes[model] = nil
	tooDeep := func() error {
		return source.OverLimit("", "its models are nested deeper than the limit of %d", r.loader.Limits.Nesting)
	}
	if waiting > r.loader.Limits.Nesting {
		return nil, tooDeep()
	}
	n, added := &node{model: model, transform: r.readTransform(model)}, mesh.Node{Parent: mesh.NoNode}
	added.Independent = model.number("Visibility Inheritance", 1) == 0
	switch parent := r.parentOf(model); parent {
	case nil:
	case r.scene:
		n.inScene = true
	default:
		above, err := r.nodeOf(parent, waiting+1)
		if err != nil {
			return nil, err
		}
		n.depth, n.inScene, n.lost = above.depth+1, above.inScene, above.lost
		n.hidden = above.hidden && !added.Independent
		added.Parent, n.transform.parentScaling = above.index, above.transform.scaling
	}
	if n.depth > r.loader.Limits.Nesting {
		return nil, tooDeep()
	}
	visibility := r.scalarSlot(model, "Visibility", 1)
	added.Hidden, added.Place = func(state mesh.State) bool { return state[visibility] <= 0 }, n.transform.place
	n.hidden = n.hidden || added.Hidden(r.rig.Rest)
	n.lost = n.lost || !added.Place(r.rig.Rest, camtrans.Identity()).Mul(geometricMatrix(model)).IsFinite()
	n.index, r.nodes[model], r.rig.Nodes = len(r.rig.Nodes), n, append(r.rig.Nodes, added)
	return n, nil
}

// parentOf returns a model, the scene or nil. Of several parents the last holds, as each connection moves the child.
func (r *reader) parentOf(model *object) *object {
	for _, parent := range slices.Backward(model.parents) {
		if parent.property == "" && (parent.object == r.scene || parent.is("Model")) {
			return parent.object
		}
	}
	return nil
}

// geometryOf returns the object that holds a model's mesh, or nil.
func geometryOf(model *object) *object {
	if model.child("Vertices") != nil {
		return model
	}
	for geometry := range model.below("Geometry") {
		if strings.EqualFold(geometry.kind, "Mesh") {
			return geometry.object
		}
	}
	return nil
}

// addShapes gives the rig the mesh of each node, as one object.
func (r *reader) addShapes(nodes []*node) error {
	if err := r.readGeometries(nodes); err != nil {
		return err
	}
	nodes = slices.DeleteFunc(nodes, func(n *node) bool {
		m := r.geometries[geometryOf(n.model)].Mesh
		return len(m.Triangles)+len(m.Points) == 0
	})
	objects := map[*node]int{}
	for _, hidden := range []bool{false, true} {
		for _, n := range nodes {
			if n.hidden == hidden {
				objects[n], r.rig.Objects = len(r.rig.Objects), append(r.rig.Objects, kept(n.model.title))
			}
		}
	}
	for _, n := range nodes {
		g := r.geometries[geometryOf(n.model)]
		dressed, err := r.dress(g, n.model)
		if err != nil {
			return err
		}
		shape := mesh.Shape{Node: n.index}
		shape.Mesh, shape.Matrix, shape.Object = dressed, geometricMatrix(n.model), objects[n]
		if err := r.attachDeformer(&shape, g); err != nil {
			return err
		}
		r.rig.Shapes = append(r.rig.Shapes, shape)
	}
	return r.fillMaterials()
}
