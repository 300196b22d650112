package options

import (
	"math"

	"softrender/internal/mesh/format/source"
)

func animationOptions() []*Option {
	return []*Option{{
		Name: "animation", Form: "NAME|N", Otherwise: "the default pose",
		Help: "a clip of the model, N from 1; without --time it is played at --fps, " +
			"to a {frame} template, a .gif or an .apng",
		apply: field(parseName, func(s *Settings) *string { return &s.Animation }),
	}, {
		Name: "time", Form: "SECONDS", Help: "one pose of that clip, or of the first",
		apply: field(optional(between(0, math.MaxInt32)), func(s *Settings) **float64 { return &s.Time }),
	}}
}

// Plays reports whether a clip is played, frame by frame.
func (s *Settings) Plays() bool { return s.Animation != "" && s.Time == nil }

func (s *Settings) motion() source.Motion {
	if s.Animation != "" || s.Time != nil {
		return source.Rigged
	}
	return source.Still
}
