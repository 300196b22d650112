package disk_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"softrender/internal/app/disk"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func zipped(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func readStdin(data []byte, limit int64) ([]byte, error) {
	stdin := iotest.DataErrReader(bytes.NewReader(data))
	l := disk.NewLoader(disk.Options{Stdin: stdin, Limits: source.Limits{Bytes: limit}})
	f, err := l.Open("-")
	l.Close()
	if err != nil {
		return nil, err
	}
	return f.Bytes()
}

func TestStreamsAndGzip(t *testing.T) {
	text := bytes.Repeat([]byte("v 1 2 3.5\n"), 60_000)
	for _, data := range [][]byte{text, zipped(text)} {
		if got, err := readStdin(data, int64(len(text))); err != nil || !bytes.Equal(got, text) {
			t.Errorf("got %d bytes and %v", len(got), err)
		}
		_, err := readStdin(data, int64(len(text))-1)
		wantError(t, err, "MaxBytes")
	}
	_, err := readStdin(zipped(text)[:100], 0)
	wantError(t, err, "standard input: the gzip data is cut off")
}

func TestBombNeedsARaisedLimit(t *testing.T) {
	const size = 36 << 20
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	data := zipped(append(make([]byte, size), "end"...))
	_, err := readStdin(data, 0)
	wantError(t, err, "like a decompression bomb")
	if got, err := readStdin(data, 2*source.DefaultBytes); err != nil || len(got) != size+3 || string(got[size:]) != "end" {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}

func open(t *testing.T, options disk.Options, path string) (*source.Loader, *source.File) {
	t.Helper()
	l := disk.NewLoader(options)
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
	data, _ := f.Bytes()
	return string(data)
}

func TestSideFileSearch(t *testing.T) {
	folder := readertest.Files{
		"pack/model/m.obj": "", "pack/model/lib/m.mtl": "",
		"pack/model/lib/both.png": "beside the library", "pack/model/both.png": "beside the model", "pack/model/only.png": "only",
		"pack/model/Maps/Wood.PNG": "wood", "pack/model/Textures/stone.png": "stone", "pack/textures/store.png": "store",
		"pack/shared/up.png": "up", "pack/model/cafe\u0301.png": "accent",
		"pack/model/a b.png": "blank", "pack/model/c%20d.png": "percent", "pack/model/木目.png": "Shift JIS", "pack/model/дуб.png": "Cyrillic",
	}.Write(t)
	l, model := open(t, disk.Options{}, filepath.Join(folder, "pack/model/m.obj"))
	library, err := l.Side(model, `.\lib\m.mtl`)
	if err != nil {
		t.Fatal(err)
	}
	for reference, want := range map[string]string{
		"both.png": "beside the library", "../both.png": "beside the model", "only.png": "only",
		`C:\Users\me\job\maps\wood.png`: "wood", "/home/me/only.png": "only", `\\server\share\only.png`: "only",
		"file:///D:/x/stone.png": "stone", "store.png": "store", "../../shared/up.png": "up", "CAFÉ.png": "accent",
		filepath.Join(folder, "pack/shared/up.png"): "up",
		"a%20b.png": "blank", "c d.png": "percent",
		source.DecodeName([]byte("\x96\xd8\x96\xda.png")): "Shift JIS", source.DecodeName([]byte("\xe4\xf3\xe1.png")): "Cyrillic",
		"absent.png": "not found", "": "not found", "a\x00b": "not found", "../Maps": "not a regular file",
		"https://example.invalid/a.png": "a network address, and nothing is ever fetched",
	} {
		if got := side(l, library, reference); got != want {
			t.Errorf("%q gave %q, want %q", reference, got, want)
		}
	}
	if want := filepath.Join(folder, "pack/model/lib/absent.png"); !strings.Contains(strings.Join(l.Missing(), "\n"), want) {
		t.Errorf("Missing() = %q lacks %s", l.Missing(), want)
	}
}

func TestRootBoundary(t *testing.T) {
	folder := readertest.Files{"private": "private", "pack/model/m.obj": "", "pack/inside": "inside"}.Write(t)
	for link, target := range map[string]string{"out": "private", "in": "pack/inside", "door": ".", "again": "pack/model"} {
		if err := os.Symlink(filepath.Join(folder, target), filepath.Join(folder, "pack/model", link)); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
	path := filepath.Join(folder, "pack/model/m.obj")
	l, model := open(t, disk.Options{}, path)
	wide, wideModel := open(t, disk.Options{Root: folder}, path)
	for _, reference := range []string{"../../private", filepath.Join(folder, "private"), "out", "OUT", "door/private"} {
		if got := side(l, model, reference); !strings.HasSuffix(got, "widen it with --root") {
			t.Errorf("%q gave %q", reference, got)
		}
		readertest.Equal(t, side(wide, wideModel, reference), "private")
	}
	readertest.Equal(t, side(l, model, "in"), "inside")
	l, model = open(t, disk.Options{}, filepath.Join(folder, "pack/model/again/m.obj"))
	readertest.Equal(t, side(l, model, "../inside"), "inside")

	_, err := disk.NewLoader(disk.Options{Root: path}).Open(path)
	wantError(t, err, "not a folder")
}
