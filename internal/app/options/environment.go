package options

import (
	"slices"

	"softrender/internal/app/literal"
	"softrender/internal/look/photo"
	"softrender/render"
)

// environmentWord is the value of the background option that is no colour.
const environmentWord = "environment"

func environmentOptions() []*Option {
	qualities := photo.QualityNames()
	return []*Option{{
		Name: "environment", Form: "NAME|FILE", Otherwise: "studio", Names: FilePath,
		Choices: render.EnvironmentNames(),
		Help: "what lights pbr and photo shading: " +
			literal.Either(append(render.EnvironmentNames(), "an equirectangular .hdr, .exr or other image")),
		apply: setEnvironment,
	}, {
		Name: "environment-rotation", Form: "DEGREES|random", Default: "0",
		Help:  "turn the environment about the up axis; random turns it anew for each frame, by --seed",
		apply: setEnvironmentRotation,
	}, {
		Name: "environment-intensity", Form: "N", Otherwise: "1", Help: "multiply the environment's light",
		apply: field(optional(between(0, 1e6)), func(s *Settings) **float64 { return &s.Render.EnvironmentIntensity }),
	}, {
		Name: "quality", Form: "draft|good|best", Default: qualities[render.Good], Choices: qualities,
		Help:  "the effort of photo shading",
		apply: field(choice(qualities, render.Good), func(s *Settings) *render.Quality { return &s.Render.Quality }),
	}}
}

// setEnvironment takes a built-in name before a file's. A file of such a name is written as ./studio.
func setEnvironment(s *Settings, v Value) error {
	if name := literal.Key(v.Text); slices.Contains(render.EnvironmentNames(), name) {
		s.EnvironmentName = name
		return nil
	}
	return path(func(s *Settings) *string { return &s.EnvironmentFile })(s, v)
}

func setBackground(s *Settings, v Value) (err error) {
	if s.Render.BackgroundEnvironment = literal.Key(v.Text) == environmentWord; s.Render.BackgroundEnvironment {
		return nil
	}
	s.Render.Background, err = parseColor(v.Text)
	return err
}
