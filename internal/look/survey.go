package look

import (
	"image"

	"softrender/internal/look/warp"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// Survey calls visit for each pixel whose centre shows something, whatever the frame's samples.
// The calls come from several goroutines at once.
func (r *Renderer) Survey(team parallel.Team, f *Frame, visit func(x, y int, hit pipeline.Hit)) error {
	return r.survey(team, f, shade.AlphaOnly, visit)
}

// SurveyDepths is Survey for a caller that needs only depths and numbers, which is much quicker.
func (r *Renderer) SurveyDepths(team parallel.Team, f *Frame, visit func(x, y int, hit pipeline.DepthHit)) error {
	if f.isWarped() {
		return r.Survey(team, f, func(x, y int, hit pipeline.Hit) {
			visit(x, y, pipeline.DepthHit{Triangle: hit.Triangle, Object: hit.Object, Depth: hit.Depth})
		})
	}
	v, err := f.surveyView(team, shade.AlphaOnly)
	if err != nil {
		return err
	}
	return r.stages.SurveyDepths(v, visit)
}

// SurveyColors is Survey with each hit's Albedo too, which takes longer.
func (r *Renderer) SurveyColors(team parallel.Team, f *Frame, visit func(x, y int, hit pipeline.Hit)) error {
	return r.survey(team, f, shade.Unlit, visit)
}

func (r *Renderer) survey(team parallel.Team, f *Frame, mode shade.Mode, visit func(x, y int, hit pipeline.Hit)) error {
	var source *warp.Source
	if f.isWarped() {
		var err error
		if f, source, err = r.sourceOf(team, f, false); err != nil {
			return err
		}
	}
	v, err := f.surveyView(team, mode)
	switch {
	case err != nil:
		return err
	case source == nil:
		return r.stages.Survey(v, visit)
	}
	return r.stages.Probe(v, source.Area, source.Centre, func(x, y int, _ image.Point, hit pipeline.Hit) {
		if hit.Object != 0 {
			visit(x, y, hit)
		}
	})
}

func (f *Frame) surveyView(team parallel.Team, mode shade.Mode) (*pipeline.View, error) {
	v, err := f.newView(team, mode)
	if err == nil {
		v.BlendCutoff = faintestHit
	}
	return v, err
}
