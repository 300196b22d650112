package rendertest

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// recorder keeps a failure to itself.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure += fmt.Sprintf(format, args...) }

func TestAGoldenThroughItsLife(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "testdata", "dot.png")
	// A sub-image has an origin and a stride of its own.
	picture := image.NewNRGBA(image.Rect(0, 0, 50, 40)).SubImage(image.Rect(10, 10, 50, 40)).(*image.NRGBA)
	picture.SetNRGBA(11, 12, color.NRGBA{G: 9, A: 3})
	step := func(update string, wantFiles int, wantWords ...string) {
		t.Helper()
		t.Setenv(updateVariable, update)
		r := &recorder{TB: t}
		Golden(r, path, picture)
		files, _ := os.ReadDir(filepath.Dir(path))
		if len(files) != wantFiles || (r.failure == "") != (len(wantWords) == 0) {
			t.Fatalf("%d files are left, with the failure %q", len(files), r.failure)
		}
		for _, word := range wantWords {
			if !strings.Contains(r.failure, word) {
				t.Errorf("%q lacks %q", r.failure, word)
			}
		}
	}
	step("", 1, "no such golden", "dot.actual.png", "SOFTRENDER_UPDATE=1")
	step("1", 1)
	step("", 1)

	picture.SetNRGBA(15, 17, color.NRGBA{R: 1})
	step("0", 3, "1 of 1200 pixels differ", "at (5, 7)", "dot.actual.png", "dot.diff.png")
	marked, err := read(filepath.Join(folder, "testdata", "dot.diff.png"))
	if err != nil || marked.At(5, 7) != (color.NRGBA{R: 255, A: 255}) {
		t.Errorf("the difference picture does not mark the pixel: %v", err)
	}
	step("1", 1)
}
