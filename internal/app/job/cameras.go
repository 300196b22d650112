package job

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/mesh"
)

// cameraOf gives the camera of a shot.
type cameraOf func(shot) (camtrans.Camera, error)

// fitCameras fits whatever all the shots share, so that no picture depends on which others are drawn.
func (f *Film) fitCameras() (cameraOf, error) {
	s := f.plan.settings
	if len(f.plan.animation.cameraKeys) > 0 {
		return f.fitKeyedCamera()
	}
	request := f.complete(s.camera)
	if s.turntable > 0 || s.viewSet.count > 0 {
		return f.fitSequences(request)
	}
	if len(s.views) > 1 {
		cameras, err := framing.FitViews(f.subject, request, s.views)
		return func(at shot) (camtrans.Camera, error) { return cameras[slices.Index(s.views, at.view)], nil }, err
	}
	request.View = f.plan.shots[0].view
	camera, err := framing.Fit(f.subject, request)
	return func(shot) (camtrans.Camera, error) { return camera, nil }, err
}

// complete adds to a request what the options alone do not say.
func (f *Film) complete(request framing.Request) framing.Request {
	request.Width, request.Height = f.viewport.Dx(), f.viewport.Dy()
	if request.Eye == nil && request.Look == nil && request.Target == nil && request.View == "" &&
		request.Azimuth == nil && request.Elevation == nil {
		request.Stored = f.stored
	}
	return request
}

// fitSequences fits a turntable or a view set that starts from each named view.
func (f *Film) fitSequences(request framing.Request) (cameraOf, error) {
	s := f.plan.settings
	spread := map[string]func(framing.Subject, framing.Request, int) ([]camtrans.Camera, error){
		"": framing.Turntable, "orbit": framing.Orbit, "sphere": framing.Sphere, "hemisphere": framing.Hemisphere,
	}[s.viewSet.shape]
	cameras := map[string][]camtrans.Camera{}
	for _, request.View = range s.viewsOrDefault() {
		var err error
		if cameras[request.View], err = spread(f.subject, request, f.plan.frames()); err != nil {
			return nil, err
		}
	}
	return func(at shot) (camtrans.Camera, error) { return cameras[at.view][at.frame], nil }, nil
}

// keyedCamera is the camera at a keyframe, and which of its planes were given.
type keyedCamera struct {
	camtrans.Camera
	nearGiven, farGiven bool
}

func (f *Film) fitKeyedCamera() (cameraOf, error) {
	written := f.plan.animation.cameraKeys
	requests := make([]framing.Request, len(written))
	for i, key := range written {
		requests[i] = f.complete(key.Value)
	}
	cameras, err := framing.FitKeyframes(f.subject, requests)
	if err != nil {
		return nil, fmt.Errorf("the camera's keyframe on line %d: %w", written[len(cameras)].Line, err)
	}
	keys := make([]scene.Keyframe[keyedCamera], len(written))
	for i, key := range written {
		keys[i].Frame, keys[i].Value = key.Frame, keyedCamera{cameras[i], key.Value.Near != nil, key.Value.Far != nil}
	}
	return func(at shot) (camtrans.Camera, error) {
		from, to, share := scene.Between(keys, at.frame)
		camera, err := framing.Blend(from.Camera, to.Camera, share, f.plan.animation.blending)
		if err != nil {
			return camera, fmt.Errorf("%s: %w", at.label(), err)
		}
		var near, far *float64
		if from.nearGiven && to.nearGiven {
			near = new(camera.Near)
		}
		if from.farGiven && to.farGiven {
			far = new(camera.Far)
		}
		return framing.FitPlanes(f.subjectOf(at), camera, near, far)
	}, nil
}

// storedCamera returns the camera that a file gives, or nil.
func (f *Film) storedCamera() (*framing.Stored, error) {
	if f.plan.camera != nil {
		return f.plan.camera.Stored, nil
	}
	if f.plan.settings.modelCamera == "" {
		return nil, nil
	}
	camera, err := pickCamera(f.first.Cameras, f.plan.settings.modelCamera)
	if err != nil {
		return nil, fmt.Errorf("--model-camera: %w", err)
	}
	return framing.FromModel(camera, f.transform)
}

// pickCamera takes a name before a number, so that a camera called "2" can be had.
func pickCamera(cameras []mesh.Camera, wanted string) (mesh.Camera, error) {
	if len(cameras) == 0 {
		return mesh.Camera{}, errors.New("the model has no camera of its own")
	}
	var names []string
	for _, camera := range cameras {
		if strings.EqualFold(camera.Name, wanted) {
			return camera, nil
		}
		names = append(names, camera.Name)
	}
	if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(cameras) {
		return cameras[n-1], nil
	}
	return mesh.Camera{}, fmt.Errorf("%q is neither a number from 1 to %d nor a name that 'softrender info' lists%s",
		wanted, len(cameras), literal.DidYouMean(wanted, names))
}
