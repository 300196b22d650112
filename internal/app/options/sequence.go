package options

import (
	"fmt"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/scene"
	"softrender/render"
)

// spreadNames follow the order of package render's constants, from render.Orbit on.
var spreadNames = []string{"orbit", "sphere", "hemisphere", "random"}

func spreadName(spread render.Spread) string {
	return spreadNames[max(spread, render.Orbit)-render.Orbit]
}

func sequenceOptions() []*Option {
	return []*Option{{
		Name: "turntable", Form: "N", Help: "N views round the up axis at one scale, to a {frame} template, a .gif or an .apng",
		apply: field(literal.IntegerIn(1, scene.MaxFrames), func(s *Settings) *int { return &s.Turntable }),
	}, {
		Name: "view-set", Form: "SHAPE:N", Choices: []string{"orbit:", "sphere:", "hemisphere:", "random:"},
		Help:  "N views aimed at one point, spread evenly over an orbit, a sphere or a hemisphere, or random",
		apply: field(parseViewSet, func(s *Settings) *render.ViewSet { return &s.ViewSet }),
	}, {
		Name: "frame", Form: "N", Help: "draw only this frame, from 0, of a turntable, a view set, --cameras, a clip or a scene's animation",
		apply: field(optional(literal.IntegerIn(0, scene.MaxFrames-1)), func(s *Settings) **int { return &s.Frame }),
	}, {
		Name: "fps", Form: "N", Default: "25", Help: "frames a second in a .gif or .apng, and of a clip that is played",
		apply: field(between(0.02, 1000), func(s *Settings) *float64 { return &s.FPS }),
	},
		toggle("sheet", "make the output one labelled contact sheet of all the pictures, each of --size", func(s *Settings) *bool { return &s.Sheet }),
	}
}

func parseViewSet(text string) (render.ViewSet, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(":=, ", r) })
	if len(words) != 2 {
		return render.ViewSet{}, fmt.Errorf("%q is not orbit:N, sphere:N, hemisphere:N or random:N", text)
	}
	spread, err := choice(spreadNames, render.Orbit)(words[0])
	if err != nil {
		return render.ViewSet{}, err
	}
	count, err := literal.Integer(words[1], 1, scene.MaxFrames)
	return render.ViewSet{Spread: spread, Count: count}, err
}
