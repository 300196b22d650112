package collada

import (
	"cmp"
	"fmt"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// node is a <node> or a <visual_scene>, with its references followed.
type node struct {
	element  *element
	local    camtrans.Mat4
	children []*element
	contents []*content
	cameras  []*element
	// world is where the node first stands in the scene, once it is placed.
	world  camtrans.Mat4
	placed bool
}

// content is a geometry or a controller that a node draws.
type content struct {
	instance, target *element
	// meshes are made when it is first drawn. Those of a skin are in the world already.
	meshes        []*mesh.Mesh
	made, inWorld bool
}

// placement is one place in the scene of a node that draws something.
type placement struct {
	*node
	world camtrans.Mat4
	name  string
}

func (r *reader) readScene() {
	root := r.sceneRoot()
	graph := assemble.Graph[*element]{
		Open: func(e *element) (assemble.Unfolded, []*element, error) {
			n := r.readNode(e)
			return assemble.Unfolded{Instances: float64(len(n.contents) + len(n.cameras))}, n.children, nil
		},
		Name: func(e *element) string { return fmt.Sprintf("node %q", e.title()) },
	}
	if _, r.err = graph.Check(r.loader, r.file, []*element{root}); r.err != nil {
		return
	}
	// Skins need every joint's place, so nothing is drawn until all are known.
	var primitives int64
	for _, p := range r.place(nil, r.nodes[root], camtrans.Identity(), "") {
		before := len(r.model.Instances)
		for _, c := range p.contents {
			primitives += r.draw(c, p)
			if r.err = cmp.Or(r.err, r.loader.CheckTriangles(r.file, primitives)); r.err != nil {
				return
			}
		}
		if len(r.model.Instances) > before {
			name := cmp.Or(p.name, p.contents[0].target.title(), assemble.Name(r.file))
			r.model.Objects = append(r.model.Objects, name)
		}
	}
}

// sceneRoot returns the visual scene. For a file that is only a library, it makes one up that has each geometry.
func (r *reader) sceneRoot() *element {
	chosen := r.find("visual_scene", r.root.child("scene").child("instance_visual_scene").attribute("url"))
	if chosen != nil {
		return chosen
	}
	if scenes := r.byName["visual_scene"]; len(scenes) > 0 {
		return scenes[0]
	}
	root := new(element)
	for _, geometry := range r.byName["geometry"] {
		instance := &element{name: "instance_geometry", attributes: []attribute{{"url", geometry.attribute("id")}}}
		root.children = append(root.children, &element{name: "node", children: []*element{instance}})
	}
	return root
}

func (r *reader) readNode(e *element) *node {
	n := &node{element: e, local: r.transformOf(e)}
	r.nodes[e] = n
	for _, child := range e.children {
		switch child.name {
		case "node":
			n.children = append(n.children, child)
		case "instance_node":
			if target := r.follow(child, "url", "node", "visual_scene"); target != nil {
				n.children = append(n.children, target)
			}
		case "instance_geometry", "instance_controller":
			if target := r.follow(child, "url", strings.TrimPrefix(child.name, "instance_")); target != nil {
				n.contents = append(n.contents, &content{instance: child, target: target})
			}
		case "instance_camera":
			if camera := r.find("camera", child.attribute("url")); camera != nil {
				n.cameras = append(n.cameras, camera)
			}
		}
	}
	return n
}

// follow returns the element, of the first kind that has it, to which an attribute refers. It warns if there is none.
func (r *reader) follow(from *element, attribute string, kinds ...string) *element {
	reference := from.attribute(attribute)
	for _, kind := range kinds {
		if target := r.find(kind, reference); target != nil {
			return target
		}
	}
	if strings.Index(reference, "#") > 0 {
		r.warn(from, "<%s> refers to %q in another document, which is %w", from.name, reference, assemble.ErrLeftOut)
	} else {
		r.warn(from, "<%s> refers to %q, which is not in the file; %w", from.name, reference, assemble.ErrLeftOut)
	}
	return nil
}

// place adds the placements of a node and of all below it. A node without a name goes by the nearest one above.
func (r *reader) place(list []placement, n *node, parent camtrans.Mat4, name string) []placement {
	world := parent.Mul(n.local)
	if !n.placed {
		n.world, n.placed = world, true
	}
	if n.element.name == "node" {
		name = cmp.Or(n.element.title(), name)
	}
	if len(n.contents) > 0 {
		list = append(list, placement{n, world, name})
	}
	for _, camera := range n.cameras {
		r.addCamera(camera, world, name)
	}
	for _, child := range n.children {
		list = r.place(list, r.nodes[child], world, name)
	}
	return list
}

// draw adds the instances of one of a node's contents, and returns how many primitives they have.
func (r *reader) draw(c *content, p placement) (primitives int64) {
	if !c.made {
		c.made = true
		geometry, deformation := c.target, (*pose)(nil)
		if c.target.name == "controller" {
			geometry, deformation = r.readController(c.target, c.instance)
		}
		if geometry == nil {
			return 0
		}
		if s := r.shapeOf(geometry, deformation); r.err == nil {
			c.meshes = r.dress(s, c.instance)
		}
		c.inWorld = deformation != nil && deformation.inWorld
	}
	matrix := p.world
	if c.inWorld {
		// The joints have placed a skin. A further instance of it moves as its node has moved since the first.
		matrix = camtrans.Identity()
		if back, invertible := p.node.world.Inverse(); invertible && p.world != p.node.world {
			matrix = p.world.Mul(back)
		}
	}
	if !assemble.IsFiniteMatrix(matrix) {
		r.warn(p.element, assemble.LostTransform, assemble.ErrLeftOut)
		return 0
	}
	for _, m := range c.meshes {
		instance := mesh.Instance{Mesh: m, Matrix: matrix, Object: len(r.model.Objects)}
		r.model.Instances = append(r.model.Instances, instance)
		primitives += int64(len(m.Triangles) + len(m.Lines) + len(m.Points))
	}
	return primitives
}
