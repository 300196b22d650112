package camerafile

import (
	"fmt"
	"math"

	"softrender/internal/camtrans"
)

// The keys that hold a whole pose.
const (
	keyWorldToCamera       = "world_to_camera_opencv"
	keyCameraToWorld       = "camera_to_world_opengl"
	keyCameraToWorldOpenCV = "camera_to_world_opencv"
	keyView                = "view_opengl"
)

func (r *reader) pose() (camtrans.Pose, error) {
	switch {
	case r.CameraToWorld != nil:
		return r.exactPose()
	case r.WorldToCamera != nil:
		return r.invertedPose(keyWorldToCamera, r.WorldToCamera)
	case r.rotation != nil || r.translation != nil:
		return r.poseOfRAndT()
	case r.cameraToWorldOpenCV != nil:
		pose, err := r.placedPose(keyCameraToWorldOpenCV, r.cameraToWorldOpenCV)
		return pose.SwapConvention(), err
	case r.View != nil:
		pose, err := r.invertedPose(keyView, r.View)
		return pose.SwapConvention(), err
	}
	return camtrans.Pose{}, fmt.Errorf(`%w; a pose may also be "R" and "t", %q, %q or %q`,
		r.missing(keyWorldToCamera), keyCameraToWorldOpenCV, keyCameraToWorld, keyView)
}

// exactPose takes the very numbers of OpenGL's key, unless OpenCV's says something else.
func (r *reader) exactPose() (camtrans.Pose, error) {
	exact, err := r.placedPose(keyCameraToWorld, r.CameraToWorld)
	if err != nil || r.WorldToCamera == nil {
		return exact, err
	}
	pose, err := r.invertedPose(keyWorldToCamera, r.WorldToCamera)
	if err != nil || agree(r.WorldToCamera[:3], rowsOf(worldToOpenCV(exact))[:3]) {
		return exact, err
	}
	r.warnOverruled(keyCameraToWorld, keyWorldToCamera)
	return pose, nil
}

// placedPose reads a matrix from the camera to the world.
func (r *reader) placedPose(name string, given rows) (camtrans.Pose, error) {
	m, ok := given.matrix()
	if !ok {
		return camtrans.Pose{}, r.malformed(name)
	}
	m, err := camtrans.Rigid(m)
	return camtrans.PoseAt(m), about(name, err)
}

// invertedPose reads a matrix from the world to OpenCV's camera.
func (r *reader) invertedPose(name string, given rows) (camtrans.Pose, error) {
	m, ok := given.matrix()
	if !ok {
		return camtrans.Pose{}, r.malformed(name)
	}
	pose, err := camtrans.PoseOfOpenCV(m)
	return pose, about(name, err)
}

func (r *reader) poseOfRAndT() (camtrans.Pose, error) {
	rotation, t := r.rotation, r.translation
	switch {
	case rotation == nil:
		return camtrans.Pose{}, r.missing("R")
	case t == nil:
		return camtrans.Pose{}, r.missing("t")
	case len(t) != 3:
		return camtrans.Pose{}, r.malformed("t")
	}
	m := camtrans.Identity()
	switch len(rotation) {
	case 9:
		for i, value := range rotation {
			m[i/3][i%3] = value
		}
	case 3:
		// Rodrigues' vector is the axis, with the angle in radians for its length.
		if axis := camtrans.Vec3(rotation); axis.Length() > 0 {
			m = camtrans.Rotation(axis, float64(axis.Length()*(180/math.Pi)))
		}
	default:
		return camtrans.Pose{}, r.malformed("R")
	}
	m[0][3], m[1][3], m[2][3] = t[0], t[1], t[2]
	pose, err := camtrans.PoseOfOpenCV(m)
	return pose, about("R", err)
}

// about puts a key's name before an error that reads on from it.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%q %w", name, err)
}

func worldToOpenCV(p camtrans.Pose) camtrans.Mat4 { return p.SwapConvention().View() }
