package render

import (
	"softrender/internal/camtrans"
	"softrender/internal/framing"
)

// View asks for a camera. Whatever it leaves out is fitted, so that the model fills the picture. Angles are degrees.
// A number for which zero has a meaning of its own is a pointer: write Azimuth: new(0.0).
type View struct {
	// Up is the world's up direction: by default the model file's own, which is y for most formats.
	Up *Vector

	// Name is front, back, left, right, top, bottom or iso. Its flag is --view.
	Name string
	// Azimuth orbits from the front towards the right, by default 35, and Elevation above the horizon, by default 26.
	Azimuth, Elevation *float64
	// Margin is the share of the picture left free on each side, by default 0.05.
	Margin *float64

	// Eye is where the camera stands. It looks at the point Target, or along the direction Look.
	Eye, Target, Look *Vector
	// Stored places the camera, and gives its lens unless the fields below do.
	Stored *StoredCamera
	// ModelCamera does the same with one of the model's own cameras, by its name or by its number from 1.
	ModelCamera string

	// Yaw turns the placed camera to its right, Pitch then tilts it up, and Roll turns it anticlockwise.
	Yaw, Pitch, Roll float64
	// Move then shifts it right, up and forward.
	Move Vector

	Projection Projection
	// Fov is the vertical angle of view, by default 30, and FovX the horizontal one.
	Fov, FovX *float64
	// OrthoHeight is the height that an orthographic lens sees.
	OrthoHeight *float64
	// Frustum is an off-axis lens: left, right, bottom and top on the near plane, or at distance 1 without Near.
	Frustum *[4]float64
	// Near and Far are the distances of the clip planes.
	Near, Far *float64
	// Skew is that of OpenCV's K, in pixels. It and Distortion replace a stored camera's. A fit ignores them.
	Skew       *float64
	Distortion *Distortion
}

// Projection is a kind of lens. The zero Projection is perspective, unless OrthoHeight or a stored camera says not.
type Projection uint8

// The kinds of lens.
const (
	Perspective  = Projection(framing.Perspective)
	Orthographic = Projection(framing.Orthographic)
)

// StoredCamera is a camera from a file or a calibration, which may leave its clip planes open.
type StoredCamera struct {
	Camera Camera
	// FitNear and FitFar ask for those planes to be fitted. In perspective, Camera.Near still says at what
	// distance the frustum's edges lie.
	FitNear, FitFar bool
	// Aspect is the width over the height of the picture that the camera was made for. A picture of another shape
	// shows all of that one, and more on two sides. With zero, the height is kept and the width follows the picture.
	Aspect float64
}

// request lacks the viewport's size and the model's own camera.
func (v View) request() framing.Request {
	request := framing.Request{
		Up: (*camtrans.Vec3)(v.Up), View: v.Name, Azimuth: v.Azimuth, Elevation: v.Elevation, Margin: v.Margin,
		Eye: (*camtrans.Vec3)(v.Eye), Target: (*camtrans.Vec3)(v.Target), Look: (*camtrans.Vec3)(v.Look),
		Yaw: v.Yaw, Pitch: v.Pitch, Roll: v.Roll, Move: camtrans.Vec3(v.Move),
		Projection: framing.Projection(v.Projection), Fov: v.Fov, FovX: v.FovX, OrthoHeight: v.OrthoHeight,
		Frustum: v.Frustum, Near: v.Near, Far: v.Far, Skew: v.Skew, Distortion: (*camtrans.Distortion)(v.Distortion),
	}
	if s := v.Stored; s != nil {
		request.Stored = &framing.Stored{
			Camera: s.Camera.inner(), FitNear: s.FitNear, FitFar: s.FitFar, Aspect: s.Aspect,
		}
	}
	return request
}
