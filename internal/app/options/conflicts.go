package options

import (
	"cmp"
	"errors"

	"softrender/internal/sys/fault"
	"softrender/render"
)

// check refuses settings that do not go together. The rules here are about options that package render lacks.
func (s *Settings) check() error {
	var (
		view                = s.Render.View
		camera, modelCamera = fault.Given("Camera", s.CameraFile != ""), fault.Given("ModelCamera", view.ModelCamera != "")
		cameras             = fault.Given("Cameras", s.Cameras != "")
		viewSet             = fault.Given("ViewSet", s.ViewSet.Count > 0)
		allRound            = fault.Given("ViewSet", s.ViewSet.Spread > render.Orbit).As(spreadName(s.ViewSet.Spread))
	)
	return cmp.Or(
		camera.Excludes(modelCamera).Because("each gives the whole camera"),
		cameras.Excludes(camera, modelCamera, viewSet, fault.Given("Turntable", s.Turntable > 0)).
			Because("each gives the cameras"),
		fault.Given("BackgroundImage", s.BackgroundImage.IsSet()).
			Excludes(fault.Given("Background", s.Render.BackgroundEnvironment).As(environmentWord)).
			Because("each is what shows behind the model"),
		viewSet.Excludes(fault.Given("Turntable", s.Turntable > 0)).Because("each gives the sequence of views"),
		allRound.Excludes(
			camera, modelCamera, fault.Given("View", len(s.Views) > 0), fault.Given("Elevation", view.Elevation != nil),
			fault.Given("Eye", view.Eye != nil), fault.Given("Look", view.Look != nil),
		).Because("those views choose their own directions"),
		s.checkRender(),
	)
}

func (s *Settings) checkRender() error {
	o := s.Render
	if s.CameraFile != "" || s.Cameras != "" {
		// Until the camera is read, it stands as the kind that allows any clip planes.
		o.View.Stored = &render.StoredCamera{Camera: render.Camera{Orthographic: true}}
	}
	err := o.Validate()
	for i := 0; err == nil && i < len(s.Views); i++ {
		o.View.Name = s.Views[i]
		err = o.Validate()
	}
	return err
}

// displaces reports whether two values that are each in order cannot be used together.
func displaces(over, under Value) bool {
	_, together := settle([]Value{under, over})
	if together == nil {
		return false
	}
	_, first := settle([]Value{over})
	_, second := settle([]Value{under})
	return errors.Join(first, second) == nil
}
