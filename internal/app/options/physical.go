package options

import (
	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
	"softrender/internal/shade"
	"softrender/render"
)

// physicalOptions are those that came with the physically based shadings.
func physicalOptions() []*Option {
	toneMaps := shade.ToneMapNames()
	return []*Option{{
		Name: "tone-map", Form: "neutral|agx|aces|none", Default: toneMaps[render.Neutral], Choices: toneMaps,
		Help:  "how pbr and photo shading fit bright light to the display",
		apply: field(choice(toneMaps, render.Neutral), func(s *Settings) *render.ToneMap { return &s.Render.ToneMap }),
	}, {
		Name: "anisotropy", Form: "N", Otherwise: "16 under pbr and photo, else 1",
		Help:  "the most texture samples along a slanted footprint, 1 to 16",
		apply: field(literal.IntegerIn(1, render.MaxAnisotropy), func(s *Settings) *int { return &s.Render.Anisotropy }),
	}, {
		Name: "variant", Form: "NAME", Otherwise: "the model's own materials", Help: "a glTF material variant",
		apply: field(func(name string) (string, error) { return name, nil },
			func(s *Settings) *string { return &s.Render.Variant }),
	}}
}

// Wanted says which of a model's materials and clips the settings draw.
func (s *Settings) Wanted() source.Wanted {
	return source.Wanted{
		Physical: shade.Mode(s.Render.Shading).IsPhysical(), Variant: s.Render.Variant, Motion: s.motion(),
		MTLColors: s.MTLColors, Member: s.Member,
	}
}
