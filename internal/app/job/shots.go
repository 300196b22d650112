package job

import (
	"cmp"
	"errors"
	"fmt"

	"softrender/internal/app/scene"
)

// maxFrames bounds the frames of a turntable or a view set.
const maxFrames = scene.MaxFrames

// shot is one picture of a job.
type shot struct {
	// view is a named view, or empty.
	view string
	// frame counts from 0 through a turntable, a view set or a scene's frames,
	// and through the named views if there is none of those.
	frame int
	// moving is set when frame counts something other than the named views.
	moving bool
}

func (s shot) viewName() string { return cmp.Or(s.view, "default") }

// label is the shot's caption on a contact sheet and in messages.
func (s shot) label() string {
	switch {
	case !s.moving:
		return s.viewName()
	case s.view == "":
		return fmt.Sprintf("frame %d", s.frame)
	}
	return fmt.Sprintf("%s, frame %d", s.view, s.frame)
}

// frames is the length of the job's turntable, view set or animation, or 0.
func (p *Plan) frames() int {
	return max(p.settings.turntable, p.settings.viewSet.count, p.animation.frames)
}

func (s *settings) viewsOrDefault() []string {
	if len(s.views) == 0 {
		return []string{""}
	}
	return s.views
}

// planShots lists every wanted frame of every view.
func (p *Plan) planShots() error {
	s := p.settings
	if p.animation.frames > 0 && (s.turntable > 0 || s.viewSet.count > 0) {
		return errors.New("--turntable and --view-set cannot be used with an animated scene: " +
			"its frames are already its own; give the camera keyframes instead")
	}
	first, end := 0, p.frames()
	if s.frame != nil {
		if *s.frame >= max(end, 1) {
			v, _ := p.options.last("frame")
			return fmt.Errorf("%v: there is no frame %d; the last is %d", v, *s.frame, max(end-1, 0))
		}
		first, end = *s.frame, min(end, *s.frame+1)
	}
	for i, view := range s.viewsOrDefault() {
		if end == 0 {
			p.shots = append(p.shots, shot{view: view, frame: i})
		}
		for frame := first; frame < end; frame++ {
			p.shots = append(p.shots, shot{view: view, frame: frame, moving: true})
		}
	}
	return nil
}
