package options

import (
	"softrender/internal/mesh/format/source"
	"softrender/internal/shade"
)

// physicalOptions are those that came with the physically based shadings.
func physicalOptions() []*Option {
	return []*Option{{
		Name: "variant", Form: "NAME", Otherwise: "the model's own materials", Help: "a glTF material variant",
		apply: field(func(name string) (string, error) { return name, nil },
			func(s *Settings) *string { return &s.Render.Variant }),
	}}
}

// Wanted says which of a model's materials and clips the settings draw.
func (s *Settings) Wanted() source.Wanted {
	return source.Wanted{
		Physical: shade.Mode(s.Render.Shading).IsPhysical(), Variant: s.Render.Variant, Motion: s.motion(),
		MTLColors: s.MTLColors,
	}
}
