package job

import (
	"errors"
	"fmt"

	"softrender/internal/framing"
	"softrender/internal/shade"
)

// check refuses settings that do not go together.
func (s *settings) check() error {
	type use struct {
		flag  string
		given bool
	}
	var (
		camera, modelCamera = use{"--camera", s.cameraFile != ""}, use{"--model-camera", s.modelCamera != ""}
		spread              = s.viewSet.count > 0 && s.viewSet.shape != "orbit"
	)
	for _, rule := range []struct {
		one    use
		others []use
		reason string
	}{
		{camera, []use{modelCamera}, "each gives the whole camera"},
		{use{"--view-set", s.viewSet.count > 0}, []use{{"--turntable", s.turntable > 0}}, "each gives the sequence of views"},
		{
			use{"--view-set " + s.viewSet.shape, spread},
			[]use{
				camera, modelCamera, {"--view", len(s.views) > 0}, {"--elevation", s.camera.Elevation != nil},
				{"--eye", s.camera.Eye != nil}, {"--look", s.camera.Look != nil},
			},
			"those views choose their own directions",
		},
		{
			use{"--shading " + shadingNames[s.look.Shading], s.look.Shading != shade.Studio},
			[]use{{"--exposure", s.look.Exposure != 0}, {"--light", len(s.look.Lights) > 0}, {"--shadows", s.look.Shadows}, {"--ao", s.look.AO}},
			"only studio shading has lights",
		},
	} {
		for _, other := range rule.others {
			if rule.one.given && other.given {
				return fmt.Errorf("%s and %s cannot be used together: %s", rule.one.flag, other.flag, rule.reason)
			}
		}
	}
	return s.checkCamera()
}

func (s *settings) checkCamera() error {
	request := s.camera
	if s.cameraFile != "" || s.modelCamera != "" {
		// Until the camera is read, it stands as the kind that allows any clip planes.
		request.Stored = &framing.Stored{}
		request.Stored.Orthographic = true
	}
	err := request.Validate()
	for i := 0; err == nil && i < len(s.views); i++ {
		request.View = s.views[i]
		err = request.Validate()
	}
	return err
}

// displaces reports whether two values that are each in order cannot be used together.
func displaces(over, under value) bool {
	_, together := settle([]value{under, over})
	if together == nil {
		return false
	}
	_, first := settle([]value{over})
	_, second := settle([]value{under})
	return errors.Join(first, second) == nil
}
