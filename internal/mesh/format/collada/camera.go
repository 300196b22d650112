package collada

import (
	"cmp"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/mesh"
)

// addCamera adds a camera, which looks along its node's -z axis. Its clip planes are left to be fitted:
// most files have defaults that cut the model.
func (r *reader) addCamera(e *element, world camtrans.Mat4, name string) {
	if !r.spend(e.weight()) {
		return
	}
	optics := e.child("optics").child("technique_common")
	lens := cmp.Or(optics.child("perspective"), optics.child("orthographic"))
	pose, aimed := camtrans.LookAlong(world.Column(3), world.Column(2).Negated(), world.Column(1))
	c := mesh.Camera{Name: cmp.Or(name, e.title()), Pose: pose, Aspect: max(lens.child("aspect_ratio").number(0), 0)}
	// Any two of the width, the height and their ratio may be given.
	width, height := lens.child("xmag").number(0), lens.child("ymag").number(0)
	if c.Orthographic = lens != nil && lens.name == "orthographic"; !c.Orthographic {
		width, height = exact.Tan(lens.child("xfov").number(0)/2), exact.Tan(lens.child("yfov").number(0)/2)
	}
	if height == 0 {
		height = width / cmp.Or(c.Aspect, 1)
	} else if width > 0 {
		c.Aspect = width / height
	}
	if !aimed || !(height > 0) || !camtrans.Finite(2*height, c.Aspect) || !pose.Placement().IsFinite() {
		return
	}
	if c.Orthographic {
		c.OrthoHeight = 2 * height
	} else {
		c.Fov = 2 * exact.Atan2(height, 1)
	}
	if c.Fov < 180 {
		r.model.Cameras = append(r.model.Cameras, c)
	}
}
