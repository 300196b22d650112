package render

import (
	"cmp"
	"context"
	"math"

	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// DefaultFPS is what a zero [Options].FPS means.
const DefaultFPS = 25

// Clip is one of a model's animations.
type Clip struct {
	// Name may be empty. A clip can also be had by its number from 1.
	Name string
	// Duration is in seconds.
	Duration float64
}

// Frames returns how many pictures play the clip once, picture i being the pose at i/fps seconds.
// The pose at the very end is left out, as a clip that loops has the same one at its start.
func (c Clip) Frames(fps float64) int { return (&mesh.Clip{Duration: c.Duration}).Frames(fps) }

// Clips lists the model's animations. A model that [Place] made has none, so pose its parts first.
func (m *Model) Clips() []Clip {
	var clips []Clip
	for _, clip := range m.inner().Clips {
		clips = append(clips, Clip{clip.Name, clip.Duration})
	}
	return clips
}

// Pose returns the model as a clip has it at a time in seconds, for [Place] or [Model.Bounds]. The clip is a name,
// a number from 1, or empty for the first. After its end it holds its last pose. The result shares with the model
// all that does not move, and its warnings also say what of the clip is damaged.
func (m *Model) Pose(ctx context.Context, clip string, seconds float64) (*Model, error) {
	o := Options{Animation: clip, Time: &seconds}
	if ctx == nil {
		return nil, invalid("the context is nil")
	}
	if err := o.checkAnimation(); err != nil {
		return nil, err
	}
	pose, err := o.posed(parallel.NewTeam(ctx, 0), m)
	if err != nil {
		return nil, err
	}
	return seal(pose.inner(), append(m.Warnings(), o.clipWarnings(m)...)), nil
}

func (o Options) checkAnimation() error {
	const slowest, fastest = 0.02, 1000
	return cmp.Or(
		within("Time", valueOr(o.Time, 0), 0, math.MaxFloat32),
		within("FPS", cmp.Or(o.FPS, DefaultFPS), slowest, fastest),
	)
}

func (o Options) animates() bool { return o.Animation != "" || o.Time != nil }

// posed returns the model in the pose that is drawn.
func (o Options) posed(team parallel.Team, model *Model) (*Model, error) {
	if !o.animates() {
		return model, nil
	}
	clip := model.inner().FindClip(o.Animation)
	if clip == nil {
		return nil, mesh.NoSuchClip(o.Animation, model.inner().Clips)
	}
	pose, err := model.inner().Pose(team, clip, valueOr(o.Time, 0))
	return seal(pose, nil), err
}

// held returns what a camera must hold of each model: its pose, or all the frames of its clip.
// Among several models, those without the clip stand still.
func (o Options) held(team parallel.Team, models []*Model) ([]*Model, error) {
	if !o.animates() || len(models) == 0 {
		return models, nil
	}
	held, found := make([]*Model, len(models)), false
	for i, model := range models {
		clip := model.inner().FindClip(o.Animation)
		if held[i] = model; clip == nil {
			continue
		}
		found = true
		start, frames, fps := valueOr(o.Time, 0), 1, cmp.Or(o.FPS, DefaultFPS)
		if o.Time == nil {
			frames = clip.Frames(fps)
		}
		if frames > MaxViews {
			return nil, invalid("the clip lasts %g seconds, which is more than %d frames at this %s",
				clip.Duration, MaxViews, field("FPS"))
		}
		swept, err := mesh.Sweep(team, frames, func(frame int) (*mesh.Model, error) {
			return model.inner().Pose(team, clip, start+float64(frame)/fps)
		})
		if err != nil {
			return nil, err
		}
		held[i] = seal(swept, nil)
	}
	if !found {
		return nil, mesh.NoSuchClip(o.Animation, models[0].inner().Clips)
	}
	return held, nil
}

// clipWarnings says what is left out of the clip that is drawn.
func (o Options) clipWarnings(model *Model) []Warning {
	if !o.animates() {
		return nil
	}
	clip := model.inner().FindClip(o.Animation)
	if clip == nil || clip.Problem == nil {
		return nil
	}
	return []Warning{{Count: clip.Problems, message: clip.Warning()}}
}
