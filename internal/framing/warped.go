package framing

import (
	"image"

	"softrender/internal/camtrans"
)

// lensOf gives a window its clip planes for all the poses, and its skew and distortion.
func (f *fitter) lensOf(poses []camtrans.Pose, w window) camtrans.Lens {
	var warp camtrans.Lens
	if s := f.Stored; s != nil && s.Orthographic == w.orthographic {
		warp = s.Lens
	}
	if f.Distortion != nil {
		warp.Distortion = *f.Distortion
	}
	if f.Skew != nil {
		warp.Shear = *f.Skew / w.lens(1, 2).Intrinsics(image.Rect(0, 0, f.Width, f.Height)).FX
	}
	// A warped lens sees past its window, and the near plane must not cut what shows there.
	seen := w
	if warp.IsWarped() {
		const ample = 64
		seen = w.scaled([2]float64{ample, ample})
	}
	lens := w.lens(f.planes(poses, seen))
	lens.Distortion, lens.Shear = warp.Distortion, warp.Shear
	return lens
}

// CheckDistortion refuses coefficients that describe no lens.
func CheckDistortion(d camtrans.Distortion, isOrthographic bool) error {
	switch {
	case !camtrans.Finite(d.List()...):
		return invalid("%s holds a number that is not finite", field("Distortion"))
	case d.Fisheye && (d.K5 != 0 || d.K6 != 0):
		return invalid("%s: a fisheye has no K5 and K6", field("Distortion"))
	case isOrthographic && d != camtrans.Distortion{}:
		return invalid("%s is for a perspective lens, and this one is orthographic", field("Distortion"))
	}
	return nil
}

func (r Request) checkDistortion() error {
	if r.Distortion == nil {
		return nil
	}
	// A stored camera may not have been read yet, so its kind of lens is checked with the finished camera.
	r.Stored = nil
	return CheckDistortion(*r.Distortion, r.orthographic())
}
