// Package rendertest holds pictures against golden files in Go tests.
package rendertest

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"softrender/internal/app/disk"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/compare"
	"softrender/render"
)

// updateVariable is the environment variable that makes Golden write its file.
const updateVariable = "SOFTRENDER_UPDATE"

// Golden fails the test unless the PNG file at path has exactly the picture's pixels. On a failure it leaves
// NAME.actual.png and NAME.diff.png beside NAME.png and says so; the next pass removes them.
//
// With SOFTRENDER_UPDATE=1 in the environment it writes the file instead.
func Golden(t testing.TB, path string, picture image.Image) {
	t.Helper()
	if picture == nil || picture == image.Image((*image.NRGBA)(nil)) {
		t.Errorf("%s: the picture is nil", path)
		return
	}
	g := golden{t, path}
	if err := g.check(straight(picture)); err != nil {
		t.Errorf("%s: %v", path, err)
	}
}

type golden struct {
	t    testing.TB
	path string
}

func (g golden) check(actual *image.NRGBA) error {
	// Leftovers of an earlier failure would mislead. If they cannot be removed, there is no more to be done.
	_, _ = os.Remove(g.beside("actual")), os.Remove(g.beside("diff"))

	expected, err := read(g.path)
	var difference compare.Difference
	if err == nil {
		difference = compare.Pictures(expected, actual, compare.Tolerance{})
	}
	update, _ := strconv.ParseBool(os.Getenv(updateVariable))
	switch {
	case difference.Match:
		return nil
	case update:
		g.t.Logf("writing %s", g.path)
		return g.write(g.path, actual)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no such golden%s\n%s", g.leave("actual", actual), advice)
	case err != nil:
		return fmt.Errorf("%w%s", err, g.leave("actual", actual))
	}
	marked := compare.Highlight(expected, actual, 0)
	return fmt.Errorf("%v%s%s\n%s", difference, g.leave("actual", actual), g.leave("diff", marked), advice)
}

const advice = "if the actual picture is right, run the test with " + updateVariable + "=1"

func (g golden) beside(role string) string {
	return strings.TrimSuffix(g.path, filepath.Ext(g.path)) + "." + role + ".png"
}

// leave writes a picture beside the golden, and returns the line that says where.
func (g golden) leave(role string, picture *image.NRGBA) string {
	path := g.beside(role)
	if err := g.write(path, picture); err != nil {
		return fmt.Sprintf("\n%s: not written: %v", role, err)
	}
	return fmt.Sprintf("\n%s: %s", role, disk.Real(path))
}

func (g golden) write(path string, picture *image.NRGBA) error {
	// The test's own context has ended by the time that a clean-up function calls Golden.
	ctx := context.WithoutCancel(g.t.Context())
	return disk.Write(path, func(w io.Writer) error { return render.EncodePNG(ctx, w, picture) })
}

func read(path string) (image.Image, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return imagefile.ReadPNG(data)
}

// straight returns the picture as the file would hold it.
func straight(picture image.Image) *image.NRGBA {
	if same, ok := picture.(*image.NRGBA); ok {
		return same
	}
	converted := image.NewNRGBA(picture.Bounds())
	draw.Draw(converted, converted.Rect, picture, converted.Rect.Min, draw.Src)
	return converted
}
