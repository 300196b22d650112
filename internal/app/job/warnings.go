package job

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/shade"
	"softrender/render"
)

// Strict turns warnings into an error, if the plan asks for that.
func (p *Plan) Strict(warnings []string) error {
	warnings = slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return slices.Contains(p.advice, w) })
	if !p.settings.Strict || len(warnings) == 0 {
		return nil
	}
	return fmt.Errorf("%s (an error, because of --strict)", strings.Join(warnings, "; "))
}

// advise warns of a request that is carried out as documented, but is unlikely to be what was meant.
// The strict option lets it pass, since nothing is missing or was repaired.
func (p *Plan) advise(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	p.warnings, p.advice = append(p.warnings, warning), append(p.advice, warning)
}

// adviseOnRate points out a GIF that will play more slowly than was asked.
func (p *Plan) adviseOnRate() {
	const fastestGIF = 50
	if first := p.outputs[0]; first.Format == GIF && first.Kind == KindAnimation && len(first.pictures) > 1 &&
		p.settings.FPS > fastestGIF {
		p.advise("a GIF plays at most %d frames a second, so this one is slower than the %v asked for; "+
			"an .apng keeps the rate",
			fastestGIF, p.settings.FPS)
	}
}

// idleOptions warns of options that the user gave and that have nothing to act on.
func (p *Plan) idleOptions() []string {
	drawn := p.settings.Render
	unlit, needsPhysical := !shade.Mode(drawn.Shading).IsPhysical(), "--shading is neither pbr nor photo"
	var warnings []string
	for _, rule := range []struct {
		name   string
		idle   bool
		reason string
	}{
		{"fps", p.outputs[0].Kind != KindAnimation && !p.settings.Plays(), "the output is not a .gif or .apng animation"},
		{"edge-color", !drawn.Wireframe && !drawn.Edges, "neither --wireframe nor --edges is given"},
		{"quality", drawn.Shading != render.Photo, "--shading is not photo"},
		{"environment", unlit, needsPhysical},
		{"environment-rotation", unlit, needsPhysical},
		{"environment-intensity", unlit, needsPhysical},
		{"background", unlit && drawn.BackgroundEnvironment, needsPhysical},
	} {
		if v, given := p.values.Last(rule.name); given && rule.idle && v.Origin.Scene == nil {
			warnings = append(warnings, fmt.Sprintf("%v has no effect, because %s", v, rule.reason))
		}
	}
	return warnings
}

// pictureWarnings gathers what drawing warns of, so that a thousand frames with one fault give one line.
type pictureWarnings struct {
	plan  *Plan
	kinds []repeatedWarning
}

type repeatedWarning struct {
	kind, line string
	repeats    int
}

func (w *pictureWarnings) add(at picture, warnings []render.Warning) {
	for _, warning := range warnings {
		line := literal.Spell(warning)
		kind := line
		if errors.Is(warning, render.ErrBlank) {
			kind = render.ErrBlank.Error() // its numbers differ from picture to picture
			if len(w.plan.pictures) > 1 {
				line = at.label() + ": " + line
			}
		}
		if i := slices.IndexFunc(w.kinds, func(seen repeatedWarning) bool { return seen.kind == kind }); i < 0 {
			w.kinds = append(w.kinds, repeatedWarning{kind: kind, line: line})
		} else if line != kind {
			w.kinds[i].repeats++
		}
	}
}

func (w *pictureWarnings) lines() []string {
	var lines []string
	for _, warning := range w.kinds {
		if warning.repeats > 0 {
			warning.line += fmt.Sprintf(" (and %d more like it)", warning.repeats)
		}
		lines = append(lines, warning.line)
	}
	return lines
}
