// Package framing turns what a user asks of the camera into a camera, fitting whatever was left
// out to the model's projected outline.
package framing

import (
	"errors"
	"fmt"

	"softrender/internal/camtrans"
)

// What a Request means by a field that is left out.
const (
	DefaultAzimuth   = 35.0
	DefaultElevation = 26.0
	DefaultFov       = 30.0
	DefaultMargin    = 0.05
)

// Projection is a kind of lens.
type Projection uint8

// The kinds of lens.
const (
	AnyProjection Projection = iota // perspective, unless OrthoHeight or a stored camera says otherwise
	Perspective
	Orthographic
)

// Request holds the camera flags; a nil or zero field is one that was left out. Angles are degrees.
type Request struct {
	// Width and Height are the viewport's, in pixels.
	Width, Height int
	// Up is the world's up direction, of any length.
	Up *camtrans.Vec3

	// View is one of ViewNames. Azimuth turns from the front towards the right.
	View               string
	Azimuth, Elevation *float64
	// Margin is the share of the picture that a fit leaves free on each side.
	Margin *float64

	Eye, Target, Look *camtrans.Vec3
	// These act in this order on the fitted camera; only near and far are fitted after them.
	Yaw, Pitch, Roll float64
	// Move is right, up and forward.
	Move camtrans.Vec3

	Projection             Projection
	Fov, FovX, OrthoHeight *float64
	// Frustum is left, right, bottom and top. In perspective they lie on the near plane,
	// or at distance 1 when Near is left out.
	Frustum   *[4]float64
	Near, Far *float64

	// Stored is a camera from a file. It stands in for the fields that place the camera,
	// and for the lens unless the request has its own.
	Stored *Stored
}

// WorldUp returns the unit up direction for a model whose format has z or y up.
func (r Request) WorldUp(zUp bool) camtrans.Vec3 {
	switch {
	case r.Up != nil:
		return r.Up.Normalized()
	case zUp:
		return camtrans.Vec3{0, 0, 1}
	}
	return camtrans.Vec3{0, 1, 0}
}

// Validate refuses values and combinations that give no camera, whatever the model and the size.
// The functions that fit call it too.
func (r Request) Validate() error {
	for _, check := range []func() error{r.checkMagnitudes, r.checkConflicts, r.checkPlacement, r.checkLens} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// largest keeps squares and products of a user's numbers finite.
const largest = 1e100

func (r Request) checkMagnitudes() error {
	var frustum []float64
	if r.Frustum != nil {
		frustum = r.Frustum[:]
	}
	for _, flag := range []struct {
		name   string
		values []float64
	}{
		{"up", triple(r.Up)}, {"eye", triple(r.Eye)}, {"target", triple(r.Target)}, {"look", triple(r.Look)},
		{"azimuth", single(r.Azimuth)}, {"elevation", single(r.Elevation)}, {"margin", single(r.Margin)},
		{"yaw", single(&r.Yaw)}, {"pitch", single(&r.Pitch)}, {"roll", single(&r.Roll)}, {"move", r.Move[:]},
		{"fov", single(r.Fov)}, {"fov-x", single(r.FovX)}, {"ortho-height", single(r.OrthoHeight)},
		{"frustum", frustum}, {"near", single(r.Near)}, {"far", single(r.Far)},
	} {
		for _, v := range flag.values {
			if !(-largest <= v && v <= largest) {
				return fmt.Errorf("--%s holds %g; it must be finite and no larger than %g", flag.name, v, largest)
			}
		}
	}
	return nil
}

func single(v *float64) []float64 {
	if v == nil {
		return nil
	}
	return []float64{*v}
}

func triple(v *camtrans.Vec3) []float64 {
	if v == nil {
		return nil
	}
	return v[:]
}

// option is a name in messages, and whether the request holds it.
type option struct {
	name  string
	given bool
}

func (r Request) checkConflicts() error {
	var (
		view, azimuth  = option{"--view", r.View != ""}, option{"--azimuth", r.Azimuth != nil}
		elevation, eye = option{"--elevation", r.Elevation != nil}, option{"--eye", r.Eye != nil}
		target, look   = option{"--target", r.Target != nil}, option{"--look", r.Look != nil}
		fov, fovX      = option{"--fov", r.Fov != nil}, option{"--fov-x", r.FovX != nil}
		height         = option{"--ortho-height", r.OrthoHeight != nil}
		margin         = option{"--margin", r.Margin != nil}
	)
	const direction, extent = "each sets the direction of view", "each sets how much is in view"
	for _, rule := range []struct {
		one    option
		others []option
		reason string
	}{
		{option{"a camera from a file", r.Stored != nil}, []option{view, azimuth, elevation, eye, target, look, margin},
			"that camera is already placed; --yaw, --pitch, --roll and --move adjust it"},
		{target, []option{look}, direction},
		{look, []option{view, azimuth, elevation}, direction},
		{eye, []option{view, azimuth, elevation}, "each says where the camera stands; aim it with --target or --look"},
		{view, []option{azimuth}, direction},
		{option{"--frustum", r.Frustum != nil}, []option{fov, fovX, height}, extent},
		{height, []option{fov, fovX, {"--projection perspective", r.Projection == Perspective}},
			"the first is for an orthographic lens and the second for a perspective one"},
		{option{"--projection ortho", r.Projection == Orthographic}, []option{fov, fovX},
			"an orthographic lens has no angle of view; size it with --ortho-height"},
	} {
		for _, other := range rule.others {
			if rule.one.given && other.given {
				return fmt.Errorf("%s and %s cannot be used together: %s", rule.one.name, other.name, rule.reason)
			}
		}
	}
	return nil
}

func (r Request) checkPlacement() error {
	var zero camtrans.Vec3
	switch {
	case r.Up != nil && *r.Up == zero:
		return errors.New("--up is zero, so it has no direction")
	case r.Look != nil && *r.Look == zero:
		return errors.New("--look is zero, so it has no direction")
	case r.Eye != nil && r.Target != nil && *r.Eye == *r.Target:
		return errors.New("--eye and --target are the same point, so there is no direction to look in")
	case r.Margin != nil && (*r.Margin < 0 || *r.Margin >= 0.5):
		return fmt.Errorf("--margin is %g; it is the share of the picture left free on each side, "+
			"from 0 to below 0.5, such as 0.1", *r.Margin)
	}
	_, err := r.direction()
	return err
}

func (r Request) checkLens() error {
	switch f := r.Frustum; {
	case r.Fov != nil && (*r.Fov <= 0 || *r.Fov >= 180):
		return fmt.Errorf("--fov is %g; it must be more than 0 and less than 180 degrees", *r.Fov)
	case r.FovX != nil && (*r.FovX <= 0 || *r.FovX >= 180):
		return fmt.Errorf("--fov-x is %g; it must be more than 0 and less than 180 degrees", *r.FovX)
	case r.OrthoHeight != nil && *r.OrthoHeight <= 0:
		return fmt.Errorf("--ortho-height is %g; it must be more than 0", *r.OrthoHeight)
	case f != nil && (f[0] >= f[1] || f[2] >= f[3]):
		return fmt.Errorf("--frustum is %g,%g,%g,%g; in L,R,B,T left must be less than right, and bottom less than top",
			f[0], f[1], f[2], f[3])
	case r.Near != nil && r.Far != nil && *r.Near >= *r.Far:
		return fmt.Errorf("--near (%g) must be less than --far (%g)", *r.Near, *r.Far)
	case r.orthographic():
		return nil
	case r.Near != nil && *r.Near <= 0:
		return fmt.Errorf("--near is %g; in perspective it must be more than 0", *r.Near)
	case r.Far != nil && *r.Far <= 0:
		return fmt.Errorf("--far is %g; in perspective it must be more than 0", *r.Far)
	}
	return nil
}

func (r Request) orthographic() bool {
	if r.Projection != AnyProjection {
		return r.Projection == Orthographic
	}
	if r.Fov != nil || r.FovX != nil {
		return false
	}
	return r.OrthoHeight != nil || r.Stored != nil && r.Stored.Orthographic
}

func (r Request) aspect() float64 { return float64(r.Width) / float64(r.Height) }

// fill is the share of the picture's width or height that a fitted outline spans.
func (r Request) fill() float64 { return 1 - float64(2*valueOr(r.Margin, DefaultMargin)) }

func valueOr(given *float64, otherwise float64) float64 {
	if given != nil {
		return *given
	}
	return otherwise
}
