package job

import (
	"fmt"
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/literal"
	"softrender/internal/app/scene"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// planClip counts the frames of a clip that is played. The outputs' names depend on that, so this is the one part
// of planning that opens meshes.
func (p *Plan) planClip() error {
	s := p.settings
	if !s.Plays() {
		return nil
	}
	wanted := source.Wanted{Motion: source.ClipsAlone}
	if slices.ContainsFunc(p.inputs, func(in input) bool { return in.scene != nil }) {
		wanted.Motion = source.Listed // a scene may need its meshes' bounds to be laid out
	}
	team := parallel.NewTeam(p.job.Context, p.Threads())
	access := p.loaderOptions(team)
	access.Wanted, access.SkipImages = wanted, true
	loader := disk.NewLoader(access)
	defer loader.Close()
	l := &Loaded{plan: p, team: team}
	if err := l.readInputs(loader); err != nil {
		return err
	}
	if err := l.chooseClips(); err != nil {
		return err
	}
	for _, played := range l.played {
		p.animation.clipFrames = max(p.animation.clipFrames, played.clip.Frames(s.FPS))
		if p.animation.clipFrames > scene.MaxFrames {
			return fmt.Errorf("the clip lasts %g seconds, which is more than %d frames; "+
				"lower --fps, or pick a pose with --time",
				played.clip.Duration, scene.MaxFrames)
		}
	}
	return nil
}

// played is a model and the clip of it that the job shows.
type played struct {
	model *mesh.Model
	clip  *mesh.Clip
}

// chooseClips finds the wanted clip in each model. Those that lack it stand still, unless all do.
func (l *Loaded) chooseClips() error {
	s := l.plan.settings
	if s.Animation == "" && s.Time == nil {
		return nil
	}
	var all []mesh.Clip
	for _, model := range l.models {
		if len(all) == 0 {
			all = model.Clips
		}
		if clip := model.FindClip(s.Animation); clip != nil {
			l.played = append(l.played, played{model, clip})
		}
	}
	if len(l.played) == 0 && s.Animation != "" {
		if len(all) == 0 && slices.Contains(l.Formats, "dae") {
			return fault.Errorf(fault.ErrOptions, "--animation %q: COLLADA animations are not read; "+
				"export the model as glTF or FBX", s.Animation)
		}
		return mesh.NoSuchClip(s.Animation, all)
	}
	l.moves = l.moves || l.plan.animation.clipFrames > 1
	return nil
}

func (l *Loaded) clipWarnings() []string {
	var warnings []string
	for _, played := range l.played {
		if warning := played.clip.Warning(); warning != nil {
			warnings = append(warnings, literal.Spell(warning))
		}
	}
	if v, given := l.plan.values.Last("time"); given && len(l.played) == 0 {
		warnings = append(warnings, fmt.Sprintf("%v has no effect, because the model has no clips", v))
	}
	return warnings
}

// posesAt gives the pose in a frame of each model that has the clip. A clip starts again when it has ended.
func (l *Loaded) posesAt(frame int) (map[*mesh.Model]*mesh.Model, error) {
	if l.heldPoses != nil {
		return l.heldPoses, nil
	}
	s, poses := l.plan.settings, map[*mesh.Model]*mesh.Model{}
	for _, played := range l.played {
		seconds := float64(frame%played.clip.Frames(s.FPS)) / s.FPS
		if s.Time != nil {
			seconds = *s.Time
		}
		var err error
		if poses[played.model], err = played.model.Pose(l.team, played.clip, seconds); err != nil {
			return nil, err
		}
	}
	if s.Time != nil {
		l.heldPoses = poses
	}
	return poses, nil
}

// Sweep returns a stand-in that has the bounds of all the frames of a clip that is played, and otherwise nil.
func (l *Loaded) Sweep() (_ *mesh.Model, err error) {
	if l.swept != nil || !l.plan.settings.Plays() {
		return l.swept, nil
	}
	frames := l.plan.frames()
	if l.plan.animation.frames == 0 && len(l.played) == 1 {
		frames = min(frames, l.plan.animation.clipFrames) // the rest are repeats
	}
	l.swept, err = mesh.Sweep(l.team, frames, l.Model)
	return l.swept, err
}

// Clips lists the clips of all the models, each model's in order.
func (l *Loaded) Clips() [][]mesh.Clip {
	var clips [][]mesh.Clip
	for _, model := range l.models {
		clips = append(clips, model.Clips)
	}
	return clips
}

// WithClipsListed returns the same plan with models that list their clips, even if it plays none.
func (p *Plan) WithClipsListed() *Plan {
	listing := *p
	listing.leastMotion = source.Listed
	return &listing
}
