package job

import (
	"cmp"
	"errors"
	"fmt"
)

// picture says which of a job's pictures is meant.
type picture struct {
	// view is a named view, or empty.
	view string
	// frame counts from 0 through a turntable, a view set, a scene's frames or a clip,
	// and through the named views if there is none of those.
	frame int
	// moving is set when frame counts something other than the named views.
	moving bool
}

func (at picture) viewName() string { return cmp.Or(at.view, "default") }

// label is the picture's caption on a contact sheet and in messages.
func (at picture) label() string {
	switch {
	case !at.moving:
		return at.viewName()
	case at.view == "":
		return fmt.Sprintf("frame %d", at.frame)
	}
	return fmt.Sprintf("%s, frame %d", at.view, at.frame)
}

// frames is the length of the job's turntable, view set, cameras or scene, or else of the clip that it plays, or 0.
func (p *Plan) frames() int {
	s := p.settings
	return cmp.Or(max(s.Turntable, s.ViewSet.Count, len(p.cameras), p.animation.frames), p.animation.clipFrames)
}

func (p *Plan) viewsOrDefault() []string {
	s := p.settings
	if len(s.Views) == 0 {
		return []string{""}
	}
	return s.Views
}

// planPictures lists every wanted frame of every view.
func (p *Plan) planPictures() error {
	s := p.settings
	if p.animation.frames > 0 && (s.Turntable > 0 || s.ViewSet.Count > 0) {
		return errors.New("--turntable and --view-set cannot be used with an animated scene: " +
			"its frames are already its own; give the camera keyframes instead")
	}
	if p.animation.frames > 0 && p.cameras != nil && p.animation.frames != len(p.cameras) {
		return fmt.Errorf("--cameras gives %d cameras, and the scene has %d frames; an animated scene needs one for each",
			len(p.cameras), p.animation.frames)
	}
	first, end := 0, p.frames()
	if s.Frame != nil {
		if *s.Frame >= max(end, 1) {
			v, _ := p.values.Last("frame")
			return fmt.Errorf("%v: there is no frame %d; the last is %d", v, *s.Frame, max(end-1, 0))
		}
		first, end = *s.Frame, min(end, *s.Frame+1)
	}
	for i, view := range p.viewsOrDefault() {
		if end == 0 {
			p.pictures = append(p.pictures, picture{view: view, frame: i})
		}
		for frame := first; frame < end; frame++ {
			p.pictures = append(p.pictures, picture{view: view, frame: frame, moving: true})
		}
	}
	return nil
}
