package job

import (
	"errors"
	"fmt"
	"image/color"
	"regexp"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/look"
)

const maxLights = 16

var lightKeys = []string{"directional", "point", "color", "intensity"}

func addLight(s *settings, v value) error {
	light, err := parseLight(v.text)
	if err != nil {
		return fmt.Errorf("%w; a light is written like 'point=0,3,2 color=orange intensity=2'", err)
	}
	if s.look.Lights = append(s.look.Lights, light); len(s.look.Lights) > maxLights {
		return fmt.Errorf("there are more than %d lights", maxLights)
	}
	return nil
}

// parseLight reads pairs of a key and a value, with =, : or a blank between the two.
// A vector that stands alone at the start is a directional light's.
func parseLight(text string) (look.Light, error) {
	light := look.Light{Color: color.NRGBA{R: 255, G: 255, B: 255, A: 255}, Intensity: 1}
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
			light.Vector, err = literal.Direction(words[1])
			light.Vector = light.Vector.Normalized()
			places++
		case "point":
			light.Vector, err = literal.Vector(words[1])
			light.Point = true
			places++
		case "color":
			light.Color, err = literal.Color(words[1])
		case "intensity":
			light.Intensity, err = literal.Between(words[1], 0, 1e6)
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
