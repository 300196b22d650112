package usd

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/usd/compose"
)

// addCamera adds a camera, which looks down its own -z. One that can see nothing is left out.
func (r *reader) addCamera(p *prim, world camtrans.Mat4) {
	// The defaults are the schema's. Apertures and the focal length are in tenths of the stage's unit.
	width, height := p.number("horizontalAperture", 20.955), p.number("verticalAperture", 15.2908)
	focalLength := p.number("focalLength", 50)
	c := mesh.Camera{Aspect: width / height, Near: 1, Far: 1e6, Orthographic: p.text("projection") == "orthographic"}
	_, c.Name = compose.SplitPath(p.Path)
	if clip := p.numbers("clippingRange"); clip.Len() > 0 {
		c.Near, c.Far = clip.At(0, 0), clip.At(0, 1)
	}
	usable := width > 0 && height > 0 && camtrans.Finite(c.Aspect, c.Near) && world.IsFinite()
	if c.Orthographic {
		c.OrthoHeight = height / 10
	} else if usable {
		c.Fov = 2 * exact.Atan2(height, 2*focalLength)
		usable = c.Fov > 0 && c.Fov < 180 && c.Near > 0
	}
	if !(c.Far > c.Near) || math.IsInf(c.Far, 0) {
		c.Far = 0
	}
	c.Pose.Eye = world.Point(camtrans.Vec3{})
	c.Pose.W = world.Direction(camtrans.Vec3{0, 0, 1}).Unit()
	c.Pose.U = world.Direction(camtrans.Vec3{0, 1, 0}).Cross(c.Pose.W).Unit()
	c.Pose.V = c.Pose.W.Cross(c.Pose.U)
	if !usable || !(c.Pose.V.Length() > 0.5) {
		r.warn("the camera %s has no usable lens or direction; left out", p.Path)
		return
	}
	if p.number("horizontalApertureOffset", 0) != 0 || p.number("verticalApertureOffset", 0) != 0 {
		r.warn("the camera %s has a shifted lens; it is taken as centred", p.Path)
	}
	r.cameras = append(r.cameras, c)
}
