package job

import (
	"fmt"
	"image"
	"strings"

	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/pipeline"
)

// Strict turns warnings into an error, if the plan asks for that.
func (p *Plan) Strict(warnings []string) error {
	if !p.settings.strict || len(warnings) == 0 {
		return nil
	}
	return fmt.Errorf("%s (an error, because of --strict)", strings.Join(warnings, "; "))
}

// WhyBlank gives the warning for a frame in which nothing was drawn.
func (f *Film) WhyBlank(frame *look.Frame, stats pipeline.Stats) string {
	return "nothing is visible: " + f.causeOfBlank(frame, stats)
}

func (f *Film) causeOfBlank(frame *look.Frame, stats pipeline.Stats) string {
	if !frame.Viewport.Overlaps(image.Rect(0, 0, frame.Width, frame.Height)) {
		return "--viewport lies outside the picture"
	}
	if cause := framing.WhyBlank(framing.Of(f.team, frame.Model, frame.Transform), frame.Camera); cause != "" {
		return cause
	}
	switch {
	case stats.Culled > 0 && frame.Cull == pipeline.CullByMaterial:
		return "the triangles in view are culled, as their single-sided material faces away; --cull none shows them"
	case stats.Culled > 0:
		return "the triangles in view are all culled; --cull none shows them"
	case stats.TooSmall > 0:
		return "the triangles in view are seen edge-on, have no area, or are too small to cover a sample"
	}
	return "no part of the model covers a sample between the camera's sides and clip planes"
}

// idleOptions warns of options that the user gave and that have nothing to act on.
func (p *Plan) idleOptions() []string {
	look := p.settings.look
	var warnings []string
	for _, rule := range []struct {
		name   string
		idle   bool
		reason string
	}{
		{"fps", p.outputs[0].Kind != KindAnimation, "the output is not a .gif or .apng animation"},
		{"edge-color", !look.Wireframe && !look.Edges, "neither --wireframe nor --edges is given"},
	} {
		if v, given := p.options.last(rule.name); given && rule.idle && v.origin.scene == nil {
			warnings = append(warnings, fmt.Sprintf("%v has no effect, because %s", v, rule.reason))
		}
	}
	return warnings
}
