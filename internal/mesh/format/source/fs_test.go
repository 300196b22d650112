package source_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"testing"

	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

func open(t *testing.T, fsys fs.FS, path string) (*source.Loader, *source.File) {
	t.Helper()
	l := source.NewLoader(source.Options{Store: source.FS(fsys, "")})
	t.Cleanup(l.Close)
	f, err := l.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return l, f
}

func side(l *source.Loader, from *source.File, reference string) string {
	f, err := l.Side(from, reference)
	if err != nil {
		return err.Error()
	}
	defer f.Close()
	data, _ := f.Bytes()
	return string(data)
}

// archive returns the files as a zip, whose members have no ReadAt.
func archive(t *testing.T, files readertest.Files) fs.FS {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	if err := errors.Join(w.AddFS(files.FS()), w.Close()); err != nil {
		t.Fatal(err)
	}
	r, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSideFilesInAnFS(t *testing.T) {
	files := readertest.Files{
		"model/m.obj": "", "model/only.png": "only", "model/Maps/Wood.PNG": "wood", "textures/store.png": "store", "up.png": "up",
	}
	for _, fsys := range []fs.FS{files.FS(), archive(t, files)} {
		l, model := open(t, fsys, "model/m.obj")
		for reference, want := range map[string]string{
			"only.png": "only", `C:\job\maps\wood.png`: "wood", "/home/me/only.png": "only", "store.png": "store",
			"../up.png": "up", "../../up.png": "not found", "/up.png": "not found", "Maps": "not a regular file",
		} {
			if got := side(l, model, reference); got != want {
				t.Errorf("%T: %q gave %q, want %q", fsys, reference, got, want)
			}
		}
	}
}

func TestAnArchiveWithinALoad(t *testing.T) {
	l, _ := open(t, readertest.Files{"kit.zip": "", "a.png": "outer", "b.png": "outer"}.FS(), "kit.zip")
	model, err := l.OpenIn(source.FS(archive(t, readertest.Files{"m.obj": "", "A.png": "inner"}), "kit.zip/"), "m.obj")
	if err != nil {
		t.Fatal(err)
	}
	got := []string{model.Name, side(l, model, "a.png"), side(l, model, "b.png")}
	readertest.Equal(t, got, []string{"kit.zip/m.obj", "inner", "not found"})
	readertest.Equal(t, append(l.Files(), l.Missing()...), []string{"kit.zip"})
}

func TestEachErrorHasOneKind(t *testing.T) {
	l, f := open(t, readertest.Files{"m": ""}.FS(), "m")
	_, missing := l.Open("absent")
	kinds := map[error]error{
		fs.ErrNotExist:       missing,
		fault.ErrModel:       f.Errorf(3, "bad"),
		fault.ErrLimit:       f.Errorf(0, "in a part: %w", l.CheckBytes(f, 1<<40)),
		fault.ErrUnsupported: f.Fault(source.Unsupported("new")),
	}
	for want, err := range kinds {
		for kind := range kinds {
			if errors.Is(err, kind) != errors.Is(want, kind) {
				t.Errorf("%v: is %q: %t", err, kind, errors.Is(err, kind))
			}
		}
	}
}

func TestWarningsSpellTheirSettings(t *testing.T) {
	l, f := source.NewLoader(source.Options{}), source.FromBytes("m", nil)
	buffer := []byte("wood")
	l.WarnTimes(f, 2, 3, "%s is not read (%v)", buffer, source.OverLimit(source.MaxBytes, "too large"))
	copy(buffer, "next")
	got := fault.Spell(l.Warnings()[0], func(s fault.Setting) string { return "<" + string(s) + ">" })
	readertest.Equal(t, got, "m:2: wood is not read (too large; raise it with <MaxBytes>) (and 2 more like it)")
}
