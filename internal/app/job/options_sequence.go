package job

import (
	"fmt"
	"strings"

	"softrender/internal/app/literal"
)

// viewSet is cameras spread round the model.
type viewSet struct {
	shape string
	count int
}

var viewSetShapes = []string{"orbit", "sphere", "hemisphere"}

func sequenceOptions() []*Option {
	return []*Option{{
		Name: "turntable", Form: "N", Help: "N views round the up axis at one scale, to a {frame} template, a .gif or an .apng",
		apply: field(literal.IntegerIn(1, maxFrames), func(s *settings) *int { return &s.turntable }),
	}, {
		Name: "view-set", Form: "SHAPE:N", Choices: []string{"orbit:", "sphere:", "hemisphere:"},
		Help:  "N views aimed at one point, spread evenly over an orbit, a sphere or a hemisphere",
		apply: field(parseViewSet, func(s *settings) *viewSet { return &s.viewSet }),
	}, {
		Name: "frame", Form: "N", Help: "draw only this frame, from 0, of a turntable, a view set or a scene's animation",
		apply: field(optional(literal.IntegerIn(0, maxFrames-1)), func(s *settings) **int { return &s.frame }),
	}, {
		Name: "fps", Form: "N", Default: "25", Help: "frames a second in a .gif or .apng",
		apply: field(between(0.02, 1000), func(s *settings) *float64 { return &s.fps }),
	},
		toggle("sheet", "make the output one labelled contact sheet of all the pictures, each of --size", func(s *settings) *bool { return &s.sheet }),
	}
}

func parseViewSet(text string) (viewSet, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(":=, ", r) })
	if len(words) != 2 {
		return viewSet{}, fmt.Errorf("%q is not orbit:N, sphere:N or hemisphere:N", text)
	}
	shape, err := literal.Choice(words[0], viewSetShapes)
	if err != nil {
		return viewSet{}, err
	}
	count, err := literal.Integer(words[1], 1, maxFrames)
	return viewSet{viewSetShapes[shape], count}, err
}
