package options

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"softrender/internal/app/literal"
	"softrender/render"
)

var lightKeys = []string{"directional", "point", "color", "intensity"}

func addLight(s *Settings, v Value) error {
	light, err := parseLight(v.Text)
	if err != nil {
		return fmt.Errorf("%w; a light is written like 'point=0,3,2 color=orange intensity=2'", err)
	}
	if s.Render.Lights = append(s.Render.Lights, light); len(s.Render.Lights) > render.MaxLights {
		return fmt.Errorf("there are more than %d lights", render.MaxLights)
	}
	return nil
}

// parseLight reads pairs of a key and a value, with =, : or a blank between the two.
// A vector that stands alone at the start is a directional light's.
func parseLight(text string) (render.Light, error) {
	var light render.Light
	text = regexp.MustCompile(`\s*,\s*`).ReplaceAllString(text, ",")
	words := strings.Fields(strings.NewReplacer("=", " ", ":", " ", ";", " ").Replace(text))
	if len(words) > 0 && strings.Contains(words[0], ",") {
		words = append([]string{"directional"}, words...)
	}
	places := 0
	for ; len(words) > 0; words = words[2:] {
		key, err := literal.Choice(words[0], lightKeys)
		if err != nil {
			return light, err
		}
		if len(words) < 2 {
			return light, fmt.Errorf("%s has no value", words[0])
		}
		switch lightKeys[key] {
		case "directional":
			light.Direction, err = parseDirection(words[1])
			places++
		case "point":
			light.Position, err = optional(parseVector)(words[1])
			places++
		case "color":
			light.Color, err = literal.Color(words[1])
		case "intensity":
			light.Intensity, err = optional(between(0, 1e6))(words[1])
		}
		if err != nil {
			return light, err
		}
	}
	if places != 1 {
		return light, errors.New("give either directional or point, once")
	}
	return light, nil
}
