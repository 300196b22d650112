package job

import (
	"cmp"
	"fmt"
)

// maxFrames bounds the frames of a turntable, a view set or a scene.
const maxFrames = 100_000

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
func (p *Plan) frames() int { return max(p.settings.turntable, p.settings.viewSet.count) }

// planShots lists every frame of every view.
func (p *Plan) planShots() ([]shot, error) {
	views := p.settings.views
	if len(views) == 0 {
		views = []string{""}
	}
	var shots []shot
	for i, view := range views {
		if p.frames() == 0 {
			shots = append(shots, shot{view: view, frame: i})
		}
		for frame := range p.frames() {
			shots = append(shots, shot{view: view, frame: frame, moving: true})
		}
	}
	return shots, nil
}
