package framing

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/fault"
)

// Stored is a camera that a file holds.
type Stored struct {
	camtrans.Camera
	// FitNear and FitFar mark the planes that the file leaves open. In perspective,
	// Near still says at what distance the lens's edges lie.
	FitNear, FitFar bool
	// Aspect is the shape of the picture that the camera was made for. A viewport of another
	// shape shows all of that picture undistorted, and more on two sides. With zero,
	// the height is kept and the width follows the viewport.
	Aspect float64
}

func (s *Stored) window(aspect float64) window {
	w := windowOf(s.Lens)
	if s.Aspect == 0 {
		halfWidth := float64((s.Top - s.Bottom) * aspect / 2)
		w.low[0], w.high[0] = -halfWidth, halfWidth
		return w
	}
	return w.scaled([2]float64{max(aspect/s.Aspect, 1), max(s.Aspect/aspect, 1)})
}

// FromModel returns a model file's own camera, carried along by the model matrix.
func FromModel(c mesh.Camera, transform camtrans.Mat4) (*Stored, error) {
	look, up := transform.Direction(c.Pose.W.Negated()), transform.Direction(c.Pose.V)
	pose, ok := camtrans.LookAlong(transform.Point(c.Pose.Eye), look, up)
	if !ok || !transform.IsAffine() {
		return nil, invalid("the model's own camera cannot follow a %s that flattens or projects it", field("Transform"))
	}
	stored := &Stored{Aspect: c.Aspect, FitNear: !c.Orthographic && c.Near <= 0, FitFar: c.Far <= max(c.Near, 0)}
	near, far := float64(c.Near*look.Length()), float64(c.Far*look.Length())
	if stored.FitNear {
		near = 1
	}
	stored.Pose, stored.Lens = pose, camtrans.Perspective(c.Fov, c.Aspect, near, far)
	if c.Orthographic {
		stored.Lens = camtrans.Orthographic(float64(c.OrthoHeight*up.Length()), c.Aspect, near, far)
	}
	if !(stored.Top > 0) || !camtrans.Finite(stored.Top) || c.Aspect < 0 {
		return nil, fault.Errorf(fault.ErrModel, "the model's own camera has no usable angle of view or height")
	}
	return stored, nil
}
