// Package framing turns what a user asks of the camera into a camera, fitting whatever was left
// out to the model's projected outline.
package framing

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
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

// Request holds what is asked of the camera; a nil or zero field is one that was left out. Angles are degrees.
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
	// Skew is K's, in pixels. It and Distortion replace a stored camera's, and a fit does not allow for them.
	Skew       *float64
	Distortion *camtrans.Distortion

	// These are for a set of views: its distance from the pivot, its lowest and highest elevation, and its seed.
	Radius         *float64
	ElevationRange *[2]float64
	Seed           uint64

	// Stored is a camera from a file. It stands in for the fields that place the camera,
	// and for the lens unless the request has its own.
	Stored *Stored
}

// WorldUp returns the unit up direction for a model that has its own up axis.
func (r Request) WorldUp(own mesh.Axis) camtrans.Vec3 {
	if r.Up != nil {
		return r.Up.Normalized()
	}
	return own.Vector()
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
