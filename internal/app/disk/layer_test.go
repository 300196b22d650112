package disk

import (
	"os"
	"path/filepath"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
)

func TestOnlyTheDefaultBoundsWidenForALayer(t *testing.T) {
	top := rt.Files{"sets/room/v1/room.usda": "a", "library/chair.usda": "b", "library/notes.txt": "c"}.Write(t)
	// Where links cannot be made, the name is simply missing.
	_ = os.Symlink("notes.txt", filepath.Join(top, "library", "link.usda"))
	const chair = "../../../library/chair.usda"
	for name, c := range map[string]struct {
		options   Options
		reference string
		opens     bool
	}{
		"by default":       {Options{}, chair, true},
		"below a root":     {Options{Root: top}, chair, true},
		"outside a root":   {Options{Root: filepath.Join(top, "sets")}, chair, false},
		"from a stranger":  {Options{Untrusted: true}, chair, false},
		"an absolute path": {Options{}, filepath.Join(top, "library", "chair.usda"), false},
		"another kind":     {Options{}, "../../../library/notes.txt", false},
		"a link to one":    {Options{}, "../../../library/link.usda", false},
	} {
		l := NewLoader(c.options)
		model, err := l.Open(filepath.Join(top, "sets", "room", "v1", "room.usda"))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := l.Layer(model, c.reference); (err == nil) != c.opens {
			t.Errorf("%s: got %v", name, err)
		}
		l.Close()
	}
}
