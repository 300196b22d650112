package job

import (
	"fmt"
	"image"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/mesh"
)

// Film is a loaded plan with its cameras fitted: all that the pipeline needs for each picture.
type Film struct {
	*Loaded
	transform camtrans.Mat4
	up        camtrans.Vec3
	viewport  image.Rectangle
	// subject is the model in every frame, so that one camera holds a whole animation.
	subject framing.Subject
	stored  *framing.Stored
	camera  cameraOf
}

// Transform works out the model matrix. Operations that need bounds see frame 0.
func (l *Loaded) Transform() (camtrans.Mat4, error) {
	if err := l.first.PrepareBounds(l.team); err != nil {
		return camtrans.Mat4{}, err
	}
	m, err := l.plan.settings.transform.Matrix(l.first.Bounds)
	if err != nil {
		v, _ := l.plan.options.last("transform")
		return m, fmt.Errorf("%v: %w", v, err)
	}
	return m, nil
}

// Aim fits the cameras.
func (l *Loaded) Aim() (*Film, error) {
	s := l.plan.settings
	f := &Film{Loaded: l, up: s.camera.WorldUp(l.first.ZUp), viewport: image.Rect(0, 0, s.width, s.height)}
	if s.viewport != nil {
		f.viewport = *s.viewport
	}
	var err error
	if f.transform, err = l.Transform(); err != nil {
		return nil, err
	}
	if f.stored, err = f.storedCamera(); err != nil {
		return nil, err
	}
	f.subject = f.subjectAround(f.everyPose()...)
	if f.camera, err = f.fitCameras(); err != nil {
		return nil, err
	}
	return f, nil
}

// everyPose returns the model in each frame, or in an even sample of them where all would fill memory.
func (f *Film) everyPose() []*mesh.Model {
	models := []*mesh.Model{f.first}
	if !f.moves {
		return models
	}
	const mostInstances = 1 << 20
	last := f.plan.animation.frames - 1
	steps := min(last, max(mostInstances/max(len(f.first.Instances), 1), 1))
	for step := 1; step <= steps; step++ {
		models = append(models, f.Model(step*last/steps))
	}
	return models
}

func (f *Film) subjectOf(at shot) framing.Subject { return f.subjectAround(f.Model(at.frame)) }

func (f *Film) subjectAround(models ...*mesh.Model) framing.Subject {
	subject := framing.Subject{ZUp: f.first.ZUp, Team: f.team}
	for _, model := range models {
		subject.Models = append(subject.Models, framing.Placed{Model: model, Transform: f.transform})
		if f.plan.settings.look.Ground {
			subject.Extra = append(subject.Extra, shadowRim(model, f.transform, f.up)...)
		}
	}
	return subject
}

// Frame describes one of the plan's pictures, counted from 0.
func (f *Film) Frame(picture int) (*look.Frame, error) {
	s, at := f.plan.settings, f.plan.shots[picture]
	camera, err := f.camera(at)
	if err != nil {
		return nil, err
	}
	return &look.Frame{
		Model: f.Model(at.frame), Transform: f.transform, Camera: camera, Up: f.up,
		Width: s.width, Height: s.height, Viewport: f.viewport, Samples: s.samples, Look: s.look,
	}, nil
}

// Spin returns a function that gives the first picture with the model turned so many degrees
// about the world's y axis. The camera stays, and fitted clip planes hold turns 0 to count-1.
func (f *Film) Spin(count int) (func(degrees int) *look.Frame, error) {
	still, err := f.Frame(0)
	if err != nil {
		return nil, err
	}
	turned := func(degrees int) *look.Frame {
		frame := *still
		frame.Transform = camtrans.Rotation(camtrans.Vec3{0, 1, 0}, float64(degrees)).Mul(still.Transform)
		return &frame
	}
	if count == 1 || f.stored != nil {
		return turned, nil
	}
	swept := f.subjectOf(f.plan.shots[0])
	for degrees := 1; degrees < min(count, 360); degrees++ {
		swept.Models = append(swept.Models, framing.Placed{Model: still.Model, Transform: turned(degrees).Transform})
	}
	request := f.plan.settings.camera
	if request.Near == nil || request.Far == nil {
		still.Camera, err = framing.FitPlanes(swept, still.Camera, request.Near, request.Far)
	}
	return turned, err
}
