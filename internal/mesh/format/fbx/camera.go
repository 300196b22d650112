package fbx

import (
	"cmp"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/mesh"
)

// The values of ApertureMode, which says what gives the angle of view.
const (
	byBothAngles = iota
	byHorizontalAngle
	byVerticalAngle
	byFocalLength
)

// camera is what it takes to work out a mesh.Camera in any pose. Its clip planes are left to be fitted:
// exporters disagree on their unit, and most files have defaults that cut the model.
type camera struct {
	name         string
	mode         int
	orthographic bool
	// lens is the place in the state of the angle, the focal length or the zoom.
	lens int
	// filmWidth is in millimetres. zoomWidth is the width that a zoom of 1 sees, or 0 for the node's own scale.
	aspect, filmWidth, zoomWidth float64
	// target lists the nodes from a root down to the one that the camera is aimed at, if there is one.
	target []mesh.Node
	up     camtrans.Vec3
}

// addCamera adds a node's camera, if it has one. The viewports of MotionBuilder, which old files all carry, are none.
func (r *reader) addCamera(n *node) {
	if n.model.kind != "Camera" || strings.HasPrefix(n.model.title, "Producer ") {
		return
	}
	const millimetresPerInch = 25.4
	o := cmp.Or(n.model.firstBelow("NodeAttribute"), n.model)
	filmWidth := o.number("FilmWidth", 0.816)
	c := &camera{
		name: kept(n.model.title), orthographic: o.number("CameraProjectionType", 0) == 1,
		mode:   indexBelow(o.number("ApertureMode", byVerticalAngle), byFocalLength+1),
		aspect: filmWidth / o.number("FilmHeight", 0.612), filmWidth: filmWidth * millimetresPerInch,
		target: r.targetOf(n.model), up: r.model.Up.Vector(),
	}
	width, height := o.number("AspectWidth", 0), o.number("AspectHeight", 0)
	if o.number("AspectRatioMode", 0) != 0 && width > 0 && height > 0 {
		c.aspect = width / height
	}
	switch {
	case c.orthographic:
		c.lens = r.scalarSlot(o, "OrthoZoom", 1)
		if !r.isFrom("blender") {
			c.zoomWidth = 30 // the width of a new orthographic camera in Maya
		}
	case c.mode == byBothAngles:
		c.lens = r.scalarSlot(o, "FieldOfViewY", 40)
	case c.mode == byFocalLength:
		c.lens = r.scalarSlot(o, "FocalLength", 35)
	default:
		c.lens = r.scalarSlot(o, "FieldOfView", 25)
	}
	chain := r.chainTo(n)
	if atRest, usable := c.at(r.rig.Rest, worldOf(chain, r.rig.Rest)); usable && chain != nil {
		r.model.Cameras = append(r.model.Cameras, atRest)
		r.rig.Cameras = append(r.rig.Cameras, mesh.Attachment[mesh.Camera]{Node: n.index, At: c.at})
	} else {
		r.warn(n.model.record, "the camera %q has no usable lens or direction; left out", c.name)
	}
}

func (r *reader) targetOf(model *object) []mesh.Node {
	for child := range model.below("Model") {
		if child.property == "LookAtProperty" {
			return r.chainTo(r.nodes[child.object])
		}
	}
	return nil
}

// chainTo lists the rig's nodes from a root down to n. It is nil for a depth at which no real camera hangs,
// as many cameras below one long chain would take time by the square.
func (r *reader) chainTo(n *node) []mesh.Node {
	const deepest = 100
	if n.depth > deepest {
		return nil
	}
	chain := make([]mesh.Node, n.depth+1)
	for depth, index := n.depth, n.index; depth >= 0; depth-- {
		chain[depth], index = r.rig.Nodes[index], r.rig.Nodes[index].Parent
	}
	return chain
}

func worldOf(chain []mesh.Node, state mesh.State) camtrans.Mat4 {
	world := camtrans.Identity()
	for _, n := range chain {
		world = n.Place(state, world)
	}
	return world
}

// at returns the camera on a node. It looks along the node's x axis, with y up.
func (c *camera) at(state mesh.State, world camtrans.Mat4) (mesh.Camera, bool) {
	eye, look, up := world.Column(3), world.Column(0), world.Column(1)
	if c.target != nil {
		look, up = worldOf(c.target, state).Column(3).Sub(eye), c.up
	}
	pose, aimed := camtrans.LookAlong(eye, look, up)
	placed, lens := mesh.Camera{Name: c.name, Pose: pose, Aspect: c.aspect, Fov: state[c.lens]}, state[c.lens]
	switch {
	case c.orthographic:
		placed.Orthographic, placed.Fov = true, 0
		placed.OrthoHeight = lens * cmp.Or(c.zoomWidth, world.Column(0).Length()) / c.aspect
	case c.mode == byHorizontalAngle:
		placed.Fov = 2 * exact.Atan2(exact.Tan(lens/2), c.aspect)
	case c.mode == byFocalLength:
		placed.Fov = 2 * exact.Atan2(c.filmWidth/2/c.aspect, lens)
	}
	sees := placed.OrthoHeight > 0 || placed.Fov > 0 && placed.Fov < 180
	finite := pose.Placement().IsFinite() && camtrans.Finite(c.aspect, placed.OrthoHeight)
	return placed, aimed && sees && finite && c.aspect > 0
}
