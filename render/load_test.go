package render_test

import (
	"context"
	"errors"
	"image/color"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"softrender/internal/mesh/format/readertest"
	"softrender/render"
)

const texturedSquare = "mtllib m.mtl\nusemtl wood\nv 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n"

func squareFiles(t *testing.T) fs.FS {
	t.Helper()
	return readertest.Files{
		"kit/square.obj":    texturedSquare,
		"kit/m.mtl":         "newmtl wood\nmap_Kd C:\\art\\WOOD.png\n",
		"textures/wood.png": readertest.PNG(t, 2, make([]color.NRGBA, 4)...),
		"broken.obj":        "v 0 0 0\nf 1 2 x\n",
		"drawing.wrl":       "#VRML V2.0 utf8\n",
		"draco.gltf":        `{"asset": {"version": "2.0"}, "extensionsRequired": ["EXT_unheard_of"]}`,
	}.FS()
}

// streamsOnly hides the ReadAt of each regular file.
type streamsOnly struct{ fs.FS }

func (s streamsOnly) Open(name string) (fs.File, error) {
	file, err := s.FS.Open(name)
	if _, seekable := file.(io.ReaderAt); seekable {
		return struct{ fs.File }{file}, err
	}
	return file, err
}

func TestLoadFindsSideFiles(t *testing.T) {
	for _, fsys := range []fs.FS{squareFiles(t), streamsOnly{squareFiles(t)}} {
		model, err := render.Load(t.Context(), fsys, "kit/square.obj")
		if err != nil {
			t.Fatal(err)
		}
		if _, high := model.Bounds(); model.Triangles() != 2 || high != (render.Vector{2, 3, 0}) || model.Warnings() != nil {
			t.Errorf("%T: %d triangles up to %v, with %v", fsys, model.Triangles(), high, model.Warnings())
		}
	}
}

func TestReadWarnsOfSideFiles(t *testing.T) {
	model, err := render.Read(t.Context(), iotest.OneByteReader(strings.NewReader(texturedSquare)))
	if err != nil {
		t.Fatal(err)
	}
	warnings := model.Warnings()
	if model.Triangles() != 2 || len(warnings) == 0 {
		t.Fatalf("%d triangles, with %v", model.Triangles(), warnings)
	}
	if w := warnings[0]; w.File != "model" || w.Line != 1 || w.Count != 1 || !strings.Contains(w.Error(), `"m.mtl"`) {
		t.Errorf("got %#v: %v", w, w)
	}
}

func TestLoadErrorsHaveOneKindAndNameNoFlag(t *testing.T) {
	kinds := []error{render.ErrOptions, render.ErrModel, render.ErrUnsupported, render.ErrLimit, fs.ErrNotExist}
	for _, c := range []struct {
		loader render.Loader
		name   string
		kind   error
		text   string
	}{
		{render.Loader{}, "absent.obj", fs.ErrNotExist, "absent.obj: "},
		{render.Loader{}, "broken.obj", render.ErrModel, "broken.obj:2: "},
		{render.Loader{}, "kit", render.ErrModel, "a folder"},
		{render.Loader{}, "drawing.wrl", render.ErrUnsupported, "VRML"},
		{render.Loader{}, "draco.gltf", render.ErrUnsupported, "EXT_unheard_of"},
		{render.Loader{}, "../kit/square.obj", render.ErrOptions, "fs.FS"},
		{render.Loader{MaxTriangles: 1}, "kit/square.obj", render.ErrLimit, "raise it with MaxTriangles"},
		{render.Loader{MaxTexturePixels: 3}, "kit/square.obj", render.ErrLimit, "raise it with MaxTexturePixels"},
		{render.Loader{MaxBytes: 50}, "kit/square.obj", render.ErrLimit, "raise it with MaxBytes"},
		{render.Loader{MaxBytes: -1}, "kit/square.obj", render.ErrOptions, "MaxBytes is -1"},
		{render.Loader{Threads: 1 << 30}, "kit/square.obj", render.ErrOptions, "Threads"},
	} {
		_, err := c.loader.Load(t.Context(), squareFiles(t), c.name)
		if err == nil || !strings.Contains(err.Error(), c.text) || strings.Contains(err.Error(), "--") {
			t.Errorf("%+v, %s: got %v, want %q", c.loader, c.name, err, c.text)
		}
		for _, kind := range kinds {
			if errors.Is(err, kind) != errors.Is(c.kind, kind) {
				t.Errorf("%v: is %q: %t", err, kind, errors.Is(err, kind))
			}
		}
	}
}

type panickingReader struct{}

func (panickingReader) Read([]byte) (int, error) { panic("out of order") }

func TestReadSurvivesItsArguments(t *testing.T) {
	stop, failure := errors.New("stop"), errors.New("the line is down")
	stopped, cancel := context.WithCancelCause(t.Context())
	cancel(stop)
	for _, c := range []struct {
		ctx    context.Context
		reader io.Reader
		want   error
	}{
		{nil, strings.NewReader(texturedSquare), render.ErrOptions},
		{t.Context(), nil, render.ErrOptions},
		{stopped, strings.NewReader(texturedSquare), stop},
		{t.Context(), iotest.ErrReader(failure), failure},
		{t.Context(), iotest.ErrReader(io.ErrUnexpectedEOF), io.ErrUnexpectedEOF},
		{t.Context(), panickingReader{}, render.ErrModel},
	} {
		if model, err := render.Read(c.ctx, c.reader); model != nil || !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
	if _, err := render.Load(t.Context(), nil, "m.obj"); !errors.Is(err, render.ErrOptions) {
		t.Errorf("a nil file system gave %v", err)
	}
}

func TestMTLColors(t *testing.T) {
	files := fstest.MapFS{
		"m.obj": {Data: []byte("mtllib m.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n")},
		"m.mtl": {Data: []byte("# Blender 4.2.0 MTL File\nnewmtl a\nKd 0.2 0.2 0.2\n")},
	}
	for encoding, want := range map[render.ColorEncoding]uint8{
		render.AutoColors: 124, render.SRGBColors: 51, render.LinearColors: 124,
	} {
		model, err := render.Loader{MTLColors: encoding}.Load(t.Context(), files, "m.obj")
		if err != nil {
			t.Fatal(err)
		}
		frame, err := render.Draw(t.Context(), model, render.Options{Width: 32, Height: 32, Shading: render.Unlit})
		if err != nil {
			t.Fatal(err)
		}
		if got := frame.Image.NRGBAAt(16, 16).R; got != want {
			t.Errorf("encoding %d: the level is %d, not %d", encoding, got, want)
		}
	}
}
