package format

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// piped loads data from a stream, where no extension can help.
func piped(data []byte, options source.Options) (*Result, error) {
	l := source.NewLoader(options)
	f, err := l.ReadStream("stream", bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return Read(l, f)
}

func mustLoad(t *testing.T, data []byte, workers int) *Result {
	t.Helper()
	result, err := piped(data, source.Options{Team: parallel.NewTeam(context.Background(), workers)})
	if err != nil {
		t.Fatal(err)
	}
	rt.Equal(t, result.Warnings, nil)
	return result
}

func TestEveryFormatGivesTheMeshWithAnyWorkers(t *testing.T) {
	shape := newTorus(120, 70) // several chunks in every format
	want := rt.Corners(&mesh.Mesh{Positions: shape.positions, Triangles: shape.triangles})
	for _, e := range encodings {
		t.Run(e.name, func(t *testing.T) {
			data := e.write(shape)
			one, many := mustLoad(t, data, 1), mustLoad(t, data, 7)
			if !strings.HasPrefix(e.name, one.Format) {
				t.Errorf("taken for %s", one.Format)
			}
			if !slices.Equal(rt.Corners(one.Model.Instances[0].Mesh), want) {
				t.Error("the triangles differ from those written")
			}
			if got := len(one.Model.Instances[0].Mesh.Positions); got != len(shape.positions) {
				t.Errorf("%d vertices, want %d", got, len(shape.positions))
			}
			if !reflect.DeepEqual(one.Model, many.Model) {
				t.Error("1 and 7 workers give different models")
			}
		})
	}
}

func TestTextSavedInOtherWays(t *testing.T) {
	replace := func(from, to string) func(string) string {
		return func(text string) string { return strings.ReplaceAll(text, from, to) }
	}
	wide := func(order binary.ByteOrder, mark string) func(string) string {
		return func(text string) string { return string(appendBinary(nil, order, utf16.Encode([]rune(mark+text)))) }
	}
	ways := map[string]func(string) string{
		"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "tabs": replace(" ", "\t "), "decimal commas": replace(".", ","),
		"blanks": replace("\n", " \n\n "), "comments": replace("\n", " # caf\xe9\n"), "capitals": strings.ToUpper, "no last newline": strings.TrimSpace,
		"UTF-16": wide(binary.LittleEndian, "\ufeff"), "unmarked UTF-16": wide(binary.BigEndian, ""),
		"byte-order mark": func(text string) string { return "\ufeff" + text },
		"gzip": func(text string) string {
			var out bytes.Buffer
			w := gzip.NewWriter(&out)
			_, _ = w.Write([]byte(text))
			_ = w.Close()
			return out.String()
		},
	}
	shape := newTorus(4, 3)
	for _, clean := range [][]byte{shape.obj(true), shape.textSTL(), shape.textPLY(), shape.off()} {
		want := mustLoad(t, clean, 1)
		for name, save := range ways {
			t.Run(want.Format+" "+name, func(t *testing.T) {
				if got := mustLoad(t, []byte(save(string(clean))), 1); !reflect.DeepEqual(got.Model.Instances, want.Model.Instances) {
					t.Error("the model differs")
				}
			})
		}
	}
}

func TestCutOffFilesAreRefused(t *testing.T) {
	shape := newTorus(4, 3)
	for _, data := range [][]byte{shape.binarySTL(), shape.binaryPLY(binary.LittleEndian, true), shape.textPLY(), shape.off(), shape.glb(true)} {
		// A text cut inside its very last number cannot be told from a whole one.
		for length := range len(data) - 3 {
			if result, err := piped(data[:length], source.Options{}); err == nil {
				t.Fatalf("the first %d of %d bytes passed as %s", length, len(data), result.Format)
			}
		}
	}
}

func TestWhatIsNotReadIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"": "the file is empty", "\ufeff \r\n": "the file is empty", strings.Repeat("\x00", 500): "zero bytes",
		"version https://git-lfs.github.com/spec/v1\noid sha256:00\n": "Git LFS pointer",
		"\n\n<!DOCTYPE html>\n<html>\nv 1 2 3\n":                      "HTML page",
		"ISO-10303-21;\nHEADER;\n":                                    "STEP", "BLENDER-v402": ".blend", "\x28\xb5\x2f\xfd\x00": ".blend",
		"  0\r\nSECTION\r\n  2\r\n": "DXF", "\x89PNG\r\n\x1a\n": "PNG image", "# colours\nnewmtl red\nKd 1 0 0\n": "MTL material library",
		"Dear reader,\n": "not a model in a format", "solid\nendsolid\n": "nothing to draw", "mtllib a.mtl\n": "nothing to draw",
	} {
		if _, err := piped([]byte(content), source.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q gave %v, want %q", content, err, want)
		}
	}
}

func TestOBJWithAMisleadingStart(t *testing.T) {
	for _, start := range []string{strings.Repeat("# licence\n", headLength), "PK\n"} {
		result, err := piped([]byte(start+"v 0 0 0\n"), source.Options{})
		if err != nil || result.Format != "obj" {
			t.Errorf("%.20q: got %+v, %v", start, result, err)
		}
	}
}

func TestBinarySTLMayStartLikeAnything(t *testing.T) {
	for _, comment := range []string{"solid", "ply\n", "<binary stl>", "BLENDER", "glTF", "PK", "{", "v 1 2 3\n", "\xff\xfe"} {
		data := append(newTorus(4, 3).binarySTL(), "trailer"...)
		copy(data, comment)
		rt.Equal(t, mustLoad(t, data, 1).Model.Counts().Triangles, 24)
	}
}

func TestLimitAndCancellation(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for _, e := range encodings {
		data := e.write(newTorus(4, 3))
		if _, err := piped(data, source.Options{Limits: source.Limits{Triangles: 24}}); err != nil {
			t.Errorf("%s at the limit: %v", e.name, err)
		}
		if _, err := piped(data, source.Options{Limits: source.Limits{Triangles: 23}}); err == nil || !strings.Contains(err.Error(), "MaxTriangles") {
			t.Errorf("%s over the limit: %v", e.name, err)
		}
		// Cancelling at each check in turn leaves every stage unfinished once.
		for checks := 0; ; checks++ {
			ctx := &expiring{cancelled, checks}
			_, err := Read(source.NewLoader(source.Options{Team: parallel.NewTeam(ctx, 1)}), source.FromBytes("m", data))
			if err == nil {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s cancelled after %d checks: %v", e.name, checks, err)
			}
		}
	}
}

// expiring hides that its context has ended for a number of checks.
type expiring struct {
	context.Context
	checks int
}

func (e *expiring) Err() error {
	if e.checks--; e.checks >= 0 {
		return nil
	}
	return e.Context.Err()
}
