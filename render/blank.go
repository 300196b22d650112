package render

import (
	"errors"
	"image"

	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/pipeline"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// whyBlank gives the warning for a picture in which nothing was drawn.
func whyBlank(team parallel.Team, f *look.Frame, stats pipeline.Stats) Warning {
	return Warning{Count: 1, message: fault.Errorf(nil, "%w: %v", ErrBlank, causeOfBlank(team, f, stats))}
}

func causeOfBlank(team parallel.Team, f *look.Frame, stats pipeline.Stats) error {
	if !f.Viewport.Overlaps(image.Rect(0, 0, f.Width, f.Height)) {
		return fault.Errorf(nil, "%s lies outside the picture", field("Viewport"))
	}
	switch {
	case stats.HiddenByAlpha:
		return errors.New("the surfaces in view are transparent: their alpha is 0, or below their material's cutoff")
	case f.Model.ScaledAway():
		return errors.New("every part of the model has a scale of 0")
	}
	if cause := framing.WhyBlank(framing.Of(team, f.Model, f.Transform), f.Camera); cause != nil {
		return cause
	}
	switch {
	case stats.Culled > 0 && f.Cull == pipeline.CullByMaterial:
		return fault.Errorf(nil, "the triangles in view are culled, as their single-sided material faces away; "+
			"%s none shows them", field("Cull"))
	case stats.Culled > 0:
		return fault.Errorf(nil, "the triangles in view are all culled; %s none shows them", field("Cull"))
	case stats.TooSmall > 0:
		return errors.New("the triangles in view are seen edge-on, have no area, or are too small to cover a sample")
	}
	return errors.New("no part of the model covers a sample between the camera's sides and clip planes")
}
