package camerafile

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"softrender/internal/camtrans"
)

const (
	// squareness is how far from orthonormal a rotation may be: three decimals are enough.
	squareness = 5e-3
	// agreement is the relative difference within which two keys describe one camera.
	agreement = 1e-12
)

func (r *reader) pose() (camtrans.Pose, error) {
	const openCV, openGL = "world_to_camera_opencv", "camera_to_world_opengl"
	var exact camtrans.Pose
	if r.CameraToWorld != nil {
		placement, err := r.rigid(openGL, r.CameraToWorld)
		if err != nil {
			return exact, err
		}
		if exact = poseOf(placement); r.WorldToCamera == nil {
			return exact, nil
		}
	}
	if r.WorldToCamera == nil {
		return exact, r.missing(openCV)
	}
	toCamera, err := r.rigid(openCV, r.WorldToCamera)
	if err != nil {
		return exact, err
	}
	if r.CameraToWorld != nil {
		if agree(rowsOf(toCamera), rowsOf(worldToOpenCV(exact))) {
			return exact, nil
		}
		r.warnOverruled(openGL, openCV)
	}
	placement, ok := toCamera.Inverse()
	if !ok {
		return exact, fmt.Errorf("%q is too large to invert", openCV)
	}
	return swapConvention(poseOf(placement)), nil
}

// rigid checks that a matrix of three or four rows is a rotation and a translation.
func (r *reader) rigid(name string, given rows) (camtrans.Mat4, error) {
	m := camtrans.Identity()
	if !given.hasShape(3, 4) && !given.hasShape(4, 4) {
		return m, r.malformed(name)
	}
	for i, row := range given {
		m[i] = camtrans.Vec4(row)
	}
	switch {
	case !m.IsAffine():
		return m, fmt.Errorf("the last row of %q must be 0, 0, 0, 1; the matrix may be transposed", name)
	case !(skew(m) <= squareness):
		return m, fmt.Errorf("%q scales or shears; its first three columns must be a rotation", name)
	case m.Mirrors():
		return m, fmt.Errorf("%q mirrors; its first three columns must be a rotation, with determinant +1", name)
	}
	return m, nil
}

// skew returns how far m's axes are from being orthonormal.
func skew(m camtrans.Mat4) (worst float64) {
	for i := range 3 {
		axis := m.Column(i)
		worst = max(worst, math.Abs(axis.Length()-1), math.Abs(axis.Dot(m.Column((i+1)%3))))
	}
	return worst
}

// poseOf takes a rigid matrix as it is, or squares it up if its numbers were rounded.
func poseOf(placement camtrans.Mat4) camtrans.Pose {
	pose := camtrans.Pose{U: placement.Column(0), V: placement.Column(1), W: placement.Column(2), Eye: placement.Column(3)}
	if skew(placement) > agreement {
		pose, _ = camtrans.LookAlong(pose.Eye, pose.W.Negated(), pose.V)
	}
	return pose
}

func (r *reader) lens(viewport image.Rectangle) (camtrans.Lens, error) {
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
		if matrix == nil || agree(matrix, intrinsicsOf(exact, viewport).rows()) {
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
	return k.lens(viewport, isOrthographic).WithPlanes(near, far), nil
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

func (r *reader) intrinsics(name string, k rows) (intrinsics, error) {
	switch {
	case k == nil:
		return intrinsics{}, r.missing(name)
	case !k.hasShape(3, 3):
		return intrinsics{}, r.malformed(name)
	case k[1][0] != 0 || !slices.Equal(k[2], []float64{0, 0, 1}):
		return intrinsics{}, fmt.Errorf("%q must be [[fx, 0, cx], [0, fy, cy], [0, 0, 1]]; the matrix may be transposed", name)
	case k[0][0] <= 0 || k[1][1] <= 0:
		return intrinsics{}, fmt.Errorf("the focal lengths in %q are %g and %g; they must be more than 0", name, k[0][0], k[1][1])
	// Decomposing a projection matrix leaves a trace of skew, far too little to move a pixel.
	case math.Abs(k[0][1]) > 1e-6*k[1][1]:
		return intrinsics{}, fmt.Errorf("%q has a skew of %g, and only cameras without skew can be drawn", name, k[0][1])
	}
	return intrinsics{fx: k[0][0], fy: k[1][1], cx: k[0][2], cy: k[1][2]}, nil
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

func (m rows) hasShape(height, width int) bool {
	return len(m) == height && !slices.ContainsFunc(m, func(row []float64) bool { return len(row) != width })
}

func agree(a, b rows) bool {
	return slices.EqualFunc(a, b, func(rowA, rowB []float64) bool {
		return slices.EqualFunc(rowA, rowB, func(x, y float64) bool {
			return math.Abs(x-y) <= agreement*max(math.Abs(x), 1)
		})
	})
}
