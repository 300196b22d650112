package options

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/literal"
)

// IsInline reports whether the value is the JSON of cameras itself, and not the name of a file.
func (v Value) IsInline() bool {
	text := strings.TrimSpace(v.Text)
	if !v.Option.takesJSON || text == "" {
		return false
	}
	return text[0] == '{' && text[len(text)-1] == '}' || text[0] == '[' && text[len(text)-1] == ']'
}

// spellInline writes a decoded camera, or a list of them, as JSON.
func spellInline(decoded any) ([]string, error) {
	if entries, ok := decoded.(map[string]any); ok {
		for _, flag := range []string{"eye", "target", "look", "view", "azimuth", "elevation", "fov"} {
			if _, given := entries[flag]; given {
				return nil, errors.New("takes the name of a camera file, or its keys, such as K; " +
					"keys such as eye and fov stand beside it, not under it")
			}
		}
	}
	text, err := json.Marshal(retyped(decoded, ""))
	return []string{string(text)}, err
}

// retyped undoes what reading a scene does, which makes every number a text and every key lower case.
func retyped(decoded any, key string) any {
	switch value := decoded.(type) {
	case []any:
		items := slices.Clone(value)
		for i, item := range items {
			items[i] = retyped(item, key)
		}
		return items
	case map[string]any:
		entries := make(map[string]any, len(value))
		for name, item := range value {
			entries[camerafile.Respell(name)] = retyped(item, literal.Key(name))
		}
		return entries
	case string:
		isName := slices.Contains([]string{"name", "img-name", "file-path"}, key)
		if number, err := strconv.ParseFloat(value, 64); err == nil && !isName {
			return number
		}
	}
	return decoded
}
