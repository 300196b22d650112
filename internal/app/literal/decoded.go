package literal

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// AsTyped writes a value decoded from JSON or YAML as it would be typed in a flag:
// a list as A,B,C and a map as KEY=VALUE KEY=VALUE.
func AsTyped(decoded any) (string, error) {
	switch v := decoded.(type) {
	case nil:
		return "", errors.New("has no value (in YAML, one that starts with # needs quotes)")
	case float64:
		return strconv.FormatFloat(v, 'g', -1, 64), nil
	case []any:
		texts, err := spellEach(v)
		return strings.Join(texts, ","), err
	case map[string]any:
		keys := slices.Sorted(maps.Keys(v))
		values := make([]any, len(keys))
		for i, key := range keys {
			values[i] = v[key]
		}
		texts, err := spellEach(values)
		for i := range texts {
			texts[i] = keys[i] + "=" + texts[i]
		}
		return strings.Join(texts, " "), err
	}
	return fmt.Sprint(decoded), nil
}

func spellEach(items []any) ([]string, error) {
	texts := make([]string, len(items))
	for i, item := range items {
		var err error
		if texts[i], err = AsTyped(item); err != nil {
			return nil, err
		}
	}
	return texts, nil
}
