package gltf

import (
	"cmp"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

const degreesPerRadian = 180 / math.Pi

// placeCamera adds a node's camera to the model. One that can see nothing is left out.
func (r *reader) placeCamera(n *node, world camtrans.Mat4) error {
	stored, err := lookUp(r.doc.Cameras, "camera", *n.Camera)
	if err != nil {
		return err
	}
	if !isFinite(world) {
		return errNotFinite
	}
	if c, usable := stored.at(world, n.Name); usable {
		r.model.Cameras = append(r.model.Cameras, c)
	} else {
		r.warn("camera %d has no usable lens or direction; left out", *n.Camera)
	}
	return nil
}

// at returns the camera on a node with the given matrix and name.
func (stored *camera) at(world camtrans.Mat4, nodeName label) (c mesh.Camera, usable bool) {
	c, hasLens := stored.lens()
	c.Name = string(cmp.Or(stored.Name, nodeName))
	// The node's scale does not act on the view.
	c.Pose.Eye = world.Point(camtrans.Vec3{})
	c.Pose.W = world.Direction(camtrans.Vec3{0, 0, 1}).Unit()
	c.Pose.U = world.Direction(camtrans.Vec3{0, 1, 0}).Cross(c.Pose.W).Unit()
	c.Pose.V = c.Pose.W.Cross(c.Pose.U)
	return c, hasLens && c.Pose.V.Length() > 0.5 && isFinite(world)
}

func (stored *camera) lens() (c mesh.Camera, usable bool) {
	if o := stored.Orthographic; o != nil && (stored.Type == "orthographic" || stored.Perspective == nil) {
		c = mesh.Camera{Orthographic: true, OrthoHeight: 2 * math.Abs(o.YMag), Aspect: math.Abs(o.XMag / o.YMag), Near: o.ZNear, Far: o.ZFar}
		usable = c.OrthoHeight > 0 && c.OrthoHeight+c.Aspect <= math.MaxFloat64
	} else if p := stored.Perspective; p != nil {
		c = mesh.Camera{Fov: p.YFov * degreesPerRadian, Aspect: max(p.AspectRatio, 0), Near: p.ZNear, Far: p.ZFar}
		usable = c.Fov > 0 && c.Fov < 180 && c.Near > 0
	}
	if c.Far <= c.Near {
		c.Far = 0
	}
	return c, usable
}
