package job

import (
	"fmt"
	"slices"

	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/mesh"
	"softrender/render"
)

// cameraOf gives the camera of a picture.
type cameraOf func(picture) (render.Camera, error)

// Fit works out the model matrix and the cameras. It fits whatever all the pictures share, so that no picture
// depends on which others are drawn.
func (l *Loaded) Fit() (err error) {
	if l.transform, err = l.Transform(); err != nil {
		return err
	}
	if _, err = l.Sweep(); err != nil {
		return err
	}
	switch s := l.plan.settings; {
	case l.plan.cameras != nil:
		l.camera = l.fitCameraSet
	case len(l.plan.animation.cameraKeys) > 0:
		l.camera, err = l.fitKeyedCamera()
	case s.Turntable > 0:
		l.camera, err = l.fitSequences(render.ViewSet{Spread: render.Turntable, Count: s.Turntable})
	case s.ViewSet.Count > 0:
		l.camera, err = l.fitSequences(s.ViewSet)
	case s.Plays() && s.Render.View.ModelCamera != "":
		l.camera = l.followModelCamera
	default:
		l.camera, err = l.fitViews()
	}
	return err
}

// fit fits cameras that hold the model in every frame.
func (l *Loaded) fit(view string, set render.ViewSet) ([]render.Camera, error) {
	o := l.options()
	o.View.Name = view
	o.View = l.withStoredCamera(o.View)
	models, err := l.everyPose()
	if err != nil {
		return nil, err
	}
	return render.Fit(l.team.Context(), o, set, models...)
}

// followModelCamera gives the model's own camera as the clip has it in a picture.
func (l *Loaded) followModelCamera(at picture) (render.Camera, error) {
	model, err := l.Model(at.frame)
	if err != nil {
		return render.Camera{}, err
	}
	cameras, err := render.Fit(l.team.Context(), l.options(), render.ViewSet{}, public(model))
	if err != nil {
		return render.Camera{}, err
	}
	return cameras[0], nil
}

// withStoredCamera gives a view the camera from a file, unless it places the camera itself, as a keyframe may.
func (l *Loaded) withStoredCamera(v render.View) render.View {
	if v.Eye != nil || v.Look != nil || v.Target != nil || v.Name != "" || v.Azimuth != nil || v.Elevation != nil {
		v.ModelCamera = ""
	} else if l.plan.camera != nil {
		v.Stored = l.plan.camera.Stored
	}
	return v
}

func (l *Loaded) fitViews() (cameraOf, error) {
	names := l.plan.viewsOrDefault()
	view, set := names[0], render.ViewSet{}
	if len(names) > 1 {
		view, set.Names = "", names
	}
	cameras, err := l.fit(view, set)
	return func(at picture) (render.Camera, error) { return cameras[slices.Index(names, at.view)], nil }, err
}

// fitSequences fits a turntable or a view set that starts from each named view.
func (l *Loaded) fitSequences(set render.ViewSet) (cameraOf, error) {
	s, cameras := l.plan.settings, map[string][]render.Camera{}
	set.Radius, set.ElevationRange, set.Seed = s.Radius, s.ElevationRange, s.Seed
	for _, view := range l.plan.viewsOrDefault() {
		var err error
		if cameras[view], err = l.fit(view, set); err != nil {
			return nil, err
		}
	}
	return func(at picture) (render.Camera, error) { return cameras[at.view][at.frame], nil }, nil
}

// keyedCamera is the camera at a keyframe, and which of its planes were given.
type keyedCamera struct {
	camtrans.Camera
	nearGiven, farGiven bool
}

func (l *Loaded) fitKeyedCamera() (cameraOf, error) {
	written := l.plan.animation.cameraKeys
	if l.plan.animation.blend == scene.AsTyped {
		return l.fitTypedCamera()
	}
	var set render.ViewSet
	for _, key := range written {
		set.Keys = append(set.Keys, l.withStoredCamera(key.Value))
	}
	cameras, err := l.fit("", set)
	if err != nil {
		return nil, fmt.Errorf("the camera's keyframe on line %d: %w", written[len(cameras)].Line, err)
	}
	keys := make([]scene.Keyframe[keyedCamera], len(written))
	for i, key := range written {
		keys[i].Frame = key.Frame
		keys[i].Value = keyedCamera{camtrans.Unflatten(cameras[i]), key.Value.Near != nil, key.Value.Far != nil}
	}
	return func(at picture) (render.Camera, error) {
		from, to, share := scene.Between(keys, at.frame)
		camera, err := framing.Blend(from.Camera, to.Camera, share, l.plan.animation.blend.OfPoses())
		if err != nil {
			return render.Camera{}, fmt.Errorf("%s: %w", at.label(), err)
		}
		var near, far *float64
		if from.nearGiven && to.nearGiven {
			near = new(camera.Near)
		}
		if from.farGiven && to.farGiven {
			far = new(camera.Far)
		}
		model, err := l.Model(at.frame)
		if err != nil {
			return render.Camera{}, err
		}
		camera, err = framing.FitPlanes(l.subjectOf(model), camera, near, far)
		return camtrans.Flatten[render.Vector](camera), err
	}, nil
}

// subjectOf is what one picture's clip planes must hold.
func (l *Loaded) subjectOf(model *mesh.Model) framing.Subject {
	subject, o := framing.Of(l.team, model, l.transform), l.plan.settings.Render
	if !o.Ground {
		return subject
	}
	return subject.WithGround(framing.Request{Up: (*camtrans.Vec3)(o.View.Up)}.WorldUp(subject.Up))
}
