package job

import (
	"fmt"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/mesh"
	"softrender/render"
)

// Transform works out the model matrix. Operations that need bounds see frame 0.
func (l *Loaded) Transform() (camtrans.Mat4, error) {
	if err := l.first.PrepareBounds(l.team); err != nil {
		return camtrans.Mat4{}, err
	}
	m, err := l.plan.settings.Transform.Matrix(l.first.VisibleBounds)
	if err != nil {
		v, _ := l.plan.values.Last("transform")
		return m, fmt.Errorf("%v: %w", v, err)
	}
	return m, nil
}

// Picture returns what package render takes to draw one of the plan's pictures, counted from 0. Call Fit first.
func (l *Loaded) Picture(index int) (*render.Model, render.Options, error) {
	at := l.plan.pictures[index]
	o := l.optionsAt(at)
	model, err := l.Model(at.frame)
	if err != nil {
		return nil, o, err
	}
	if l.swept != nil {
		model = new(*model)
		model.Travel = l.swept
	}
	if o.BackgroundImage, err = l.background(index); err != nil {
		return nil, o, err
	}
	camera, err := l.camera(at)
	o.Camera = &camera
	return public(model), o, err
}

// options are those of every picture, without its camera.
func (l *Loaded) options() render.Options {
	o := l.plan.settings.Render
	o.Transform, o.Threads, o.Environment = publicMatrix(l.transform), l.team.Workers(), l.environment
	return o
}

func public(model *mesh.Model) *render.Model { return (*render.Model)(mesh.NewHandle(model, nil)) }

func publicMatrix(m camtrans.Mat4) *render.Matrix { return &render.Matrix{m[0], m[1], m[2], m[3]} }

// everyPose returns the model in each frame, or in an even sample of them where all would fill memory.
// For a clip it returns one stand-in for all the frames.
func (l *Loaded) everyPose() ([]*render.Model, error) {
	if swept, err := l.Sweep(); swept != nil || err != nil {
		return []*render.Model{public(swept)}, err
	}
	models := []*render.Model{public(l.first)}
	if !l.moves {
		return models, nil
	}
	const mostInstances = 1 << 20
	last := l.plan.animation.frames - 1
	steps := min(last, max(mostInstances/max(len(l.first.Instances), 1), 1))
	for step := 1; step <= steps; step++ {
		model, err := l.Model(step * last / steps)
		if err != nil {
			return nil, err
		}
		models = append(models, public(model))
	}
	return models, nil
}

// Spin is Picture for the first picture, with the model turned any whole number of degrees about the world's
// y axis. The camera stays, and fitted clip planes hold turns 0 to count-1.
func (l *Loaded) Spin(count int) (model *render.Model, turned func(degrees int) render.Options, err error) {
	model, still, err := l.Picture(0)
	if err != nil {
		return nil, nil, err
	}
	turn := func(degrees int) camtrans.Mat4 {
		return camtrans.Rotation(camtrans.Vec3{0, 1, 0}, float64(degrees)).Mul(l.transform)
	}
	turned = func(degrees int) render.Options {
		o := still
		o.Transform = publicMatrix(turn(degrees))
		return o
	}
	view := still.View
	isStored := l.plan.camera != nil || l.plan.cameras != nil || view.ModelCamera != ""
	if count == 1 || isStored || view.Near != nil && view.Far != nil {
		return model, turned, nil
	}
	swept := l.subjectOf((*mesh.Handle)(model).Model())
	for degrees := 1; degrees < min(count, 360); degrees++ {
		swept.Models = append(swept.Models, framing.Placed{Model: swept.Models[0].Model, Transform: turn(degrees)})
	}
	camera, err := framing.FitPlanes(swept, camtrans.Unflatten(*still.Camera), view.Near, view.Far)
	*still.Camera = camtrans.Flatten[render.Vector](camera)
	return model, turned, err
}

// FirstModel is the model of the plan's first picture, and the model matrix that Fit worked out.
func (l *Loaded) FirstModel() (*mesh.Model, camtrans.Mat4, error) {
	model, err := l.Model(l.plan.pictures[0].frame)
	return model, l.transform, err
}
