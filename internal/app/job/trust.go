package job

import (
	"fmt"
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/app/scene"
	"softrender/internal/mesh/format/source"
)

func sceneRefused(f *source.File) error {
	return f.Errorf(0, "this is a scene file, and --untrusted takes only meshes")
}

// whyUnnamed says why the user cannot be taken to know that an input is a scene, or nothing if they can.
// A scene is told by its content, so an upload called model.stl may be one.
func (p *Plan) whyUnnamed(in *input) string {
	switch {
	case in.stream != nil:
		return "it came through a pipe"
	case !slices.Contains(scene.Extensions(), disk.Extension(in.path)):
		return "its name does not end in .yaml, .yml or .json"
	case p.job.Searched:
		return "it was found by a search, and not named"
	}
	return ""
}

// permitted returns those of a scene's values that count. Only a scene that was named as one may choose outputs.
func (p *Plan) permitted(in *input, values options.Values) (options.Values, error) {
	if values.IsOn("untrusted") {
		return values, sceneRefused(in.scene.File())
	}
	reason := p.whyUnnamed(in)
	return values.Without(func(v options.Value) bool {
		if reason == "" || !v.Option.Writes() {
			return false
		}
		warning := fmt.Sprintf("%v is passed over: this scene may not name outputs, because %s; give --%s instead",
			v, reason, v.Option.Name)
		if !p.job.Options.Has(v.Option.Name) && !slices.Contains(p.warnings, warning) {
			p.warnings = append(p.warnings, warning)
		}
		return true
	}), nil
}
