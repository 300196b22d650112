package camerafile

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"softrender/internal/camtrans"
)

// The values of the key "distortion_model".
const (
	openCVModel  = "opencv"
	fisheyeModel = "fisheye"
)

func (r *reader) distortion(isOrthographic bool) (camtrans.Distortion, error) {
	// The other names are those that ROS has for the same models.
	isFisheye := r.DistortionModel == fisheyeModel || r.DistortionModel == "equidistant"
	isPinhole := slices.Contains([]string{"", openCVModel, "plumb_bob", "rational_polynomial"}, r.DistortionModel)
	if !isFisheye && !isPinhole {
		return camtrans.Distortion{}, r.malformed("distortion_model")
	}
	d, ok := camtrans.DistortionOf(r.Distortion, isFisheye)
	switch {
	case !ok:
		return d, fmt.Errorf("%w; a tilted sensor cannot be drawn", r.malformed("distortion"))
	case isOrthographic && d != camtrans.Distortion{}:
		return d, errors.New(`"distortion" is for a perspective camera, and this one is orthographic`)
	}
	return d, nil
}

func (r *reader) lens(viewport image.Rectangle) (camtrans.Lens, error) {
	if r.ProjectionMatrix != nil && r.K == nil && r.KOrtho == nil && r.Frustum == nil {
		return r.lensOfProjection()
	}
	name, matrix, err := r.intrinsicsKey()
	if err != nil {
		return camtrans.Lens{}, err
	}
	isOrthographic := name == "K_ortho"
	near, far, err := r.planes(isOrthographic)
	if err != nil {
		return camtrans.Lens{}, err
	}
	var exact camtrans.Lens
	if f := r.Frustum; f != nil {
		if len(f) != 4 || f[0] >= f[1] || f[2] >= f[3] {
			return exact, fmt.Errorf("%w, each pair rising", r.malformed("frustum"))
		}
		exact = camtrans.Lens{Orthographic: isOrthographic, Left: f[0], Right: f[1], Bottom: f[2], Top: f[3], Near: near, Far: far}
		if matrix.hasShape(3, 3) && matrix[0][0] > 0 {
			exact.Shear = matrix[0][1] / matrix[0][0]
		}
		if matrix == nil || agree(matrix, rowsOfK(exact.Intrinsics(viewport))) {
			return exact, nil
		}
		// A frustum lies on the near plane, so without one it was never meant to agree.
		if r.Near != nil {
			r.warnOverruled("frustum", name)
		}
	}
	k, err := r.intrinsics(name, matrix)
	if err != nil {
		return exact, err
	}
	return k.Lens(viewport, isOrthographic).WithPlanes(near, far), nil
}

// intrinsicsKey returns whichever of K and K_ortho goes with the file's projection.
func (r *reader) intrinsicsKey() (name string, matrix rows, err error) {
	switch {
	case r.Projection != "" && r.Projection != perspective && r.Projection != orthographic:
		return "", nil, r.malformed("projection")
	case r.K != nil && (r.KOrtho != nil || r.Projection == orthographic):
		return "", nil, errors.New(`"K" is for a perspective camera; an orthographic one has only "K_ortho"`)
	case r.KOrtho != nil && r.Projection == perspective:
		return "", nil, errors.New(`"K_ortho" is for an orthographic camera; a perspective one has only "K"`)
	case r.KOrtho != nil || r.Projection == orthographic:
		return "K_ortho", r.KOrtho, nil
	}
	return "K", r.K, nil
}

func (r *reader) intrinsics(name string, k rows) (camtrans.Intrinsics, error) {
	switch {
	case k == nil:
		return camtrans.Intrinsics{}, r.missing(name)
	case !k.hasShape(3, 3):
		return camtrans.Intrinsics{}, r.malformed(name)
	}
	intrinsics, err := camtrans.IntrinsicsOf([3][3]float64{[3]float64(k[0]), [3]float64(k[1]), [3]float64(k[2])})
	return intrinsics, about(name, err)
}

// planes returns the file's clip planes, with stand-ins for those that are left to be fitted.
func (r *reader) planes(isOrthographic bool) (near, far float64, err error) {
	near = 1
	if r.Near != nil {
		near = *r.Near
	}
	if r.Far != nil {
		far = *r.Far
	}
	switch {
	case r.Near != nil && r.Far != nil && near >= far:
		err = fmt.Errorf(`"near" (%g) must be less than "far" (%g)`, near, far)
	case !isOrthographic && (near <= 0 || r.Far != nil && far <= 0):
		err = errors.New(`"near" and "far" must be more than 0 in perspective`)
	}
	return near, far, err
}

func (r *reader) warnOverruled(loser, winner string) {
	r.warnings = append(r.warnings, fmt.Sprintf("%q is ignored because it disagrees with %q; remove one of them", loser, winner))
}
