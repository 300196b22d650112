package scene

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestCommasInBracketsStayInTheirValue(t *testing.T) {
	for text, want := range map[string]any{
		"[translate 1,-2,.5, rotate 1,1,0 30, invert]": []any{"translate 1,-2,.5", "rotate 1,1,0 30", "invert"},
		"[point=0,3,0 intensity=2]":                    []any{"point=0,3,0 intensity=2"},
		"{eye: 1,2,3, transform: scale 1,2,3; invert}": map[string]any{"eye": "1,2,3", "transform": "scale 1,2,3; invert"},
		"[1,2,3]": []any{"1", "2", "3"},
		"[part 1.obj, 2.obj, 'scale 2', 3, scale 2, '3']": []any{"part 1.obj", "2.obj", "scale 2", "3", "scale 2", "3"},
		"{fov: 1, 2: 3}": map[string]any{"fov": "1", "2": "3"},
	} {
		n, err := parseYAML([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, n.decoded()); diff != "" {
			t.Errorf("%s: %s", text, diff)
		}
	}
}
