package framing

import (
	"cmp"
	"reflect"

	"softrender/internal/camtrans"
	"softrender/internal/sys/fault"
)

// field names a field of Request in a message.
type field = fault.Setting

func invalid(format string, args ...any) error {
	return fault.Errorf(fault.ErrOptions, format, args...)
}

// Validate refuses values and combinations that give no camera, whatever the model and the size.
// The functions that fit call it too.
func (r Request) Validate() error {
	for _, check := range []func() error{
		r.checkMagnitudes, r.checkConflicts, r.checkPlacement, r.checkLens, r.checkDistortion, r.checkSet,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// largest keeps squares and products of a user's numbers finite.
const largest = 1e100

// checkMagnitudes finds the fields by reflection, so that a new one cannot be forgotten.
func (r Request) checkMagnitudes() error {
	request := reflect.ValueOf(r)
	for i := range request.NumField() {
		if v, found := firstTooLarge(request.Field(i)); found {
			name := field(request.Type().Field(i).Name)
			return invalid("%s holds %g; it must be finite and no larger than %g", name, v, largest)
		}
	}
	return nil
}

func firstTooLarge(value reflect.Value) (number float64, found bool) {
	value = reflect.Indirect(value)
	if value.Kind() == reflect.Float64 {
		number = value.Float()
		return number, !(-largest <= number && number <= largest)
	}
	for i := 0; value.Kind() == reflect.Array && i < value.Len() && !found; i++ {
		number, found = firstTooLarge(value.Index(i))
	}
	return number, found
}

func (r Request) checkConflicts() error {
	var (
		view, azimuth  = fault.Given("View", r.View != ""), fault.Given("Azimuth", r.Azimuth != nil)
		elevation, eye = fault.Given("Elevation", r.Elevation != nil), fault.Given("Eye", r.Eye != nil)
		target, look   = fault.Given("Target", r.Target != nil), fault.Given("Look", r.Look != nil)
		fov, fovX      = fault.Given("Fov", r.Fov != nil), fault.Given("FovX", r.FovX != nil)
		height         = fault.Given("OrthoHeight", r.OrthoHeight != nil)
		margin         = fault.Given("Margin", r.Margin != nil)
		frustum        = fault.Given("Frustum", r.Frustum != nil)
		perspective    = fault.Given("Projection", r.Projection == Perspective).As("perspective")
		orthographic   = fault.Given("Projection", r.Projection == Orthographic).As("ortho")
	)
	if r.Stored != nil {
		if other, found := fault.FirstGiven(view, azimuth, elevation, eye, target, look, margin); found {
			return invalid("a camera from a file and %s cannot be used together: "+
				"that camera is already placed; %s, %s, %s and %s adjust it",
				other, field("Yaw"), field("Pitch"), field("Roll"), field("Move"))
		}
	}
	const direction, extent = "each sets the direction of view", "each sets how much is in view"
	return cmp.Or(
		target.Excludes(look).Because(direction),
		look.Excludes(view, azimuth, elevation).Because(direction),
		eye.Excludes(view, azimuth, elevation).
			Because("each says where the camera stands; aim it with %s or %s", field("Target"), field("Look")),
		view.Excludes(azimuth).Because(direction),
		frustum.Excludes(fov, fovX, height).Because(extent),
		height.Excludes(fov, fovX, perspective).
			Because("the first is for an orthographic lens and the second for a perspective one"),
		orthographic.Excludes(fov, fovX).
			Because("an orthographic lens has no angle of view; size it with %s", field("OrthoHeight")),
	)
}

func (r Request) checkPlacement() error {
	var zero camtrans.Vec3
	switch {
	case r.Up != nil && *r.Up == zero:
		return invalid("%s is zero, so it has no direction", field("Up"))
	case r.Look != nil && *r.Look == zero:
		return invalid("%s is zero, so it has no direction", field("Look"))
	case r.Eye != nil && r.Target != nil && *r.Eye == *r.Target:
		return invalid("%s and %s are the same point, so there is no direction to look in", field("Eye"), field("Target"))
	case r.Margin != nil && (*r.Margin < 0 || *r.Margin >= 0.5):
		return invalid("%s is %g; it is the share of the picture left free on each side, "+
			"from 0 to below 0.5, such as 0.1", field("Margin"), *r.Margin)
	}
	_, err := r.direction()
	return err
}

func (r Request) checkLens() error {
	const badAngle = "%s is %g; it must be more than 0 and less than 180 degrees"
	const badPlane = "%s is %g; in perspective it must be more than 0"
	switch f := r.Frustum; {
	case r.Projection > Orthographic:
		return invalid("%s is %d, which is no kind of lens", field("Projection"), r.Projection)
	case r.Fov != nil && (*r.Fov <= 0 || *r.Fov >= 180):
		return invalid(badAngle, field("Fov"), *r.Fov)
	case r.FovX != nil && (*r.FovX <= 0 || *r.FovX >= 180):
		return invalid(badAngle, field("FovX"), *r.FovX)
	case r.OrthoHeight != nil && *r.OrthoHeight <= 0:
		return invalid("%s is %g; it must be more than 0", field("OrthoHeight"), *r.OrthoHeight)
	case f != nil && (f[0] >= f[1] || f[2] >= f[3]):
		return invalid("%s is %g,%g,%g,%g; in L,R,B,T left must be less than right, and bottom less than top",
			field("Frustum"), f[0], f[1], f[2], f[3])
	case r.Near != nil && r.Far != nil && *r.Near >= *r.Far:
		return invalid("%s (%g) must be less than %s (%g)", field("Near"), *r.Near, field("Far"), *r.Far)
	case r.orthographic():
		return nil
	case r.Near != nil && *r.Near <= 0:
		return invalid(badPlane, field("Near"), *r.Near)
	case r.Far != nil && *r.Far <= 0:
		return invalid(badPlane, field("Far"), *r.Far)
	}
	return nil
}
