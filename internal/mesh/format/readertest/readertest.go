// Package readertest runs a mesh reader in tests and shows its result in forms that are easy to compare.
package readertest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// Reader is the signature that every format's Read has.
type Reader func(*source.Loader, *source.File) (*mesh.Model, error)

// Files maps paths, with slashes, to contents.
type Files map[string]string

// Write puts the files in a new temporary folder and returns that.
func (files Files) Write(t testing.TB) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// FS returns the files as a file system in memory.
func (files Files) FS() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

// Loaded is a model, its first mesh, and its warnings.
type Loaded struct {
	*mesh.Mesh
	Model    *mesh.Model
	Warnings []string
}

func (read Reader) run(t *testing.T, content string, side Files) (*Loaded, error) {
	t.Helper()
	files := side.FS()
	files["model"] = &fstest.MapFile{Data: []byte(content)}
	l := source.NewLoader(source.Options{Store: source.FS(files, ""), Team: parallel.NewTeam(context.Background(), 3)})
	defer l.Close()
	f, err := l.Open("model")
	if err != nil {
		t.Fatal(err)
	}
	model, err := read(l, f)
	if err != nil {
		return nil, err
	}
	return &Loaded{Mesh: model.Instances[0].Mesh, Model: model, Warnings: Warnings(l)}, nil
}

// Warnings gives the text of each of l's warnings.
func Warnings(l *source.Loader) []string {
	var texts []string
	for _, warning := range l.Warnings() {
		texts = append(texts, warning.Error())
	}
	return texts
}

// Load reads content as a file called "model" beside the side files, and expects exactly the given warnings.
func (read Reader) Load(t *testing.T, content string, side Files, warnings ...string) *Loaded {
	t.Helper()
	loaded, err := read.run(t, content, side)
	if err != nil {
		t.Fatal(err)
	}
	Equal(t, loaded.Warnings, warnings)
	return loaded
}

// Refuses expects each content to fail with the message it maps to.
func (read Reader) Refuses(t *testing.T, messages map[string]string) {
	t.Helper()
	for content, want := range messages {
		if _, err := read.run(t, content, nil); err == nil || err.Error() != want {
			t.Errorf("%.200q\n got %v\nwant %s", content, err, want)
		}
	}
}

// Try reads any data within tight limits, and holds the reader to its promise: an error that
// names the file, or a model whose indices are sound in any pose. It is the body of each fuzz target.
func (read Reader) Try(t *testing.T, data []byte) {
	t.Helper()
	l := source.NewLoader(source.Options{
		Limits: source.Limits{Triangles: 1 << 16, TexturePixels: 1 << 16, Bytes: 1 << 22, Nesting: 16},
		Wanted: source.Wanted{Physical: true, AllVariants: true, Motion: source.Rigged},
	})
	defer l.Close()
	model, err := read(l, source.FromBytes("fuzzed", data))
	if err != nil {
		if _, placed := errors.AsType[*source.Error](err); !placed {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	if err := model.Validate(l.Team); err != nil && !errors.Is(err, mesh.ErrNotFinite) {
		t.Fatalf("the reader returned an unsound model: %v", err)
	}
	for i := range model.Clips {
		if pose, err := model.Pose(l.Team, &model.Clips[i], model.Clips[i].Duration*0.6); err == nil {
			if err := pose.Validate(l.Team); err != nil && !errors.Is(err, mesh.ErrNotFinite) {
				t.Fatalf("the reader's rig gave an unsound pose: %v", err)
			}
		}
	}
}

// Equal compares values, allowing floats a small error and taking nil for empty.
func Equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-4), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// PerCorner lists an attribute's value at each corner of each triangle.
func PerCorner[T any](m *mesh.Mesh, a mesh.Attribute[T]) []T {
	var values []T
	for _, triangle := range a.Indices(m) {
		for _, index := range triangle {
			if len(a.Values) > 0 {
				values = append(values, a.Values[index])
			}
		}
	}
	return values
}

// Corners lists the position of each corner of each triangle.
func Corners(m *mesh.Mesh) [][3]float32 {
	return PerCorner(m, mesh.Attribute[[3]float32]{Values: m.Positions})
}

// Areas adds up the triangles' areas as seen from +z: those that face it, and those that face away.
func Areas(m *mesh.Mesh) (front, back float32) {
	for _, t := range m.Triangles {
		a, b, c := m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]
		twice := float32((b[0]-a[0])*(c[1]-a[1])) - float32((b[1]-a[1])*(c[0]-a[0]))
		front, back = front+max(twice, 0), back+max(-twice, 0)
	}
	return front / 2, back / 2
}

// Hex shows linear colours as sRGB rrggbb, divided by spaces.
func Hex(colors ...[4]float32) string {
	var words []string
	for _, c := range colors {
		var levels [3]byte
		for k := range levels {
			levels[k] = byte(math.Round(255 * srgb.FromLinear(float64(c[k]))))
		}
		words = append(words, fmt.Sprintf("%x", levels))
	}
	return strings.Join(words, " ")
}

// PNG returns the file of an image with the given width and pixels.
func PNG(t testing.TB, width int, pixels ...color.NRGBA) string {
	t.Helper()
	picture := image.NewNRGBA(image.Rect(0, 0, width, len(pixels)/width))
	for i, pixel := range pixels {
		picture.SetNRGBA(i%width, i/width, pixel)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.String()
}
