package framing

import (
	"math"

	"softrender/internal/camtrans"
)

const (
	// planeRoom is the gap between a fitted plane and the subject, as a share of its size.
	// It keeps flat models and depth-biased lines off the planes.
	planeRoom = 0.02
	// leastRoom is that gap as a share of the distance, well above float32's rounding.
	leastRoom = 1e-4
	// deepestRange bounds far over near, where a surface comes right up to the eye.
	deepestRange = 1e6
)

// FitPlanes returns c with new clip planes: near and far where given, and else fitted.
func FitPlanes(s Subject, c camtrans.Camera, near, far *float64) (camtrans.Camera, error) {
	return Fit(s, Request{
		Width: 1, Height: 1, Near: near, Far: far,
		Stored: &Stored{Camera: c, FitNear: true, FitFar: true, Aspect: 1},
	})
}

// givenPlanes returns the planes that the request or its stored camera fixes. A stored plane
// gives way to a requested one that lies on its wrong side.
func (r Request) givenPlanes() (near, far *float64) {
	near, far = r.Near, r.Far
	if s := r.Stored; s != nil && s.Orthographic == r.orthographic() {
		if near == nil && !s.FitNear && (far == nil || s.Near < *far) {
			near = &s.Near
		}
		if far == nil && !s.FitFar && (near == nil || *near < s.Far) {
			far = &s.Far
		}
	}
	return near, far
}

// planes returns the clip planes for all the poses.
func (f *fitter) planes(poses []camtrans.Pose, w window) (near, far float64) {
	givenNear, givenFar := f.givenPlanes()
	if givenNear != nil && givenFar != nil {
		return *givenNear, *givenFar
	}
	view := f.subject.seenFrom(poses...)
	ends := view.extremes(along(camtrans.Vec3{0, 0, 1}), along(camtrans.Vec3{0, 0, -1}))
	nearest, farthest := -ends[0].value, ends[1].value
	room := max(float64(planeRoom*f.size), float64(leastRoom*math.Abs(farthest)))
	near, far = nearest-room, farthest+room
	switch {
	case farthest < 0 || farthest == 0 && !w.orthographic:
		// All of it is behind the camera, and stays out of the picture.
		near, far = room, room+f.size
	case !w.orthographic && givenNear == nil:
		if nearest < room {
			nearest = min(view.nearestInView(w), farthest)
		}
		near = max(nearest-room, float64(nearest/2), far/deepestRange)
	}
	switch {
	case givenNear != nil:
		near = *givenNear
		if far <= near {
			far = near + max(f.size, math.Abs(near))
		}
	case givenFar != nil:
		far = *givenFar
		if near >= far && w.orthographic {
			near = far - max(f.size, math.Abs(far))
		} else if near >= far {
			near = far / 2
		}
	}
	return near, far
}
