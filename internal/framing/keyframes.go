package framing

import (
	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// FitKeyframes returns a camera for each request. Those that leave the lens open share the widest
// that any of them needs: a lens fitted to each would undo a move towards the model.
// With an error it returns the cameras before the request at fault.
func FitKeyframes(s Subject, requests []Request) ([]camtrans.Camera, error) {
	cameras, widest := make([]camtrans.Camera, len(requests)), map[bool]float64{} // by whether the lens is orthographic
	for i, r := range requests {
		var err error
		if cameras[i], err = Fit(s, r); err != nil {
			return cameras[:i], err
		}
		if _, given := r.window(); !given {
			widest[r.orthographic()] = max(widest[r.orthographic()], halfHeight(cameras[i].Lens))
		}
	}
	for i, r := range requests {
		shared := widest[r.orthographic()]
		if _, given := r.window(); given || halfHeight(cameras[i].Lens) == shared {
			continue
		}
		if r.orthographic() {
			r.OrthoHeight = new(2 * shared)
		} else {
			r.Fov = new(2 * exact.Atan2(shared, 1))
		}
		var err error
		if cameras[i], err = Fit(s, r); err != nil {
			return cameras[:i], err
		}
	}
	return cameras, nil
}

// halfHeight is how far a centred lens sees upwards: a length, or in perspective a slope.
func halfHeight(l camtrans.Lens) float64 {
	_, top := windowOf(l).edges(1)
	return top
}

// Blend returns the camera a share t of the way from a to b. The pose blends as camtrans.Pose.Blend
// does, and the picture's edges linearly. Follow it with FitPlanes unless the user set both planes.
func Blend(a, b camtrans.Camera, t float64, how camtrans.Blending) (camtrans.Camera, error) {
	switch {
	case a.Orthographic != b.Orthographic:
		return camtrans.Camera{}, invalid("a perspective camera cannot be blended with an orthographic one")
	case t == 0:
		return a, nil
	case t == 1:
		return b, nil
	}
	w := window{orthographic: a.Orthographic, distance: 1}
	for axis := range 2 {
		lowA, highA := windowOf(a.Lens).edges(axis)
		lowB, highB := windowOf(b.Lens).edges(axis)
		w.low[axis], w.high[axis] = camtrans.Lerp(lowA, lowB, t), camtrans.Lerp(highA, highB, t)
	}
	lens := w.lens(camtrans.Lerp(a.Near, b.Near, t), camtrans.Lerp(a.Far, b.Far, t))
	lens.Distortion, lens.Shear = a.Distortion, camtrans.Lerp(a.Shear, b.Shear, t)
	return camtrans.Camera{Pose: a.Blend(b.Pose, t, how), Lens: lens}, nil
}
