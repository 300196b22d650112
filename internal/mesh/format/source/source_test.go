package source_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func TestDecodeText(t *testing.T) {
	const want = "newmtl café €\nKd 1 1 1\n"
	wide := func(order binary.ByteOrder, units any) string {
		data, _ := binary.Append(nil, order, units)
		return string(data)
	}
	forms := []string{want, "\ufeff" + want, "newmtl caf\xe9 \x80\r\nKd 1 1 1\r", "newmtl café \x80\rKd 1 1 1\n"}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, text := range []string{want, "\ufeff" + want} {
			forms = append(forms, wide(order, []rune(text)), wide(order, utf16.Encode([]rune(text))))
		}
	}
	for _, form := range forms {
		readertest.Equal(t, string(source.DecodeText([]byte(form))), want)
	}
}

func TestUndefinedBytesKeepNamesApart(t *testing.T) {
	readertest.Equal(t, source.DecodeName([]byte("\x8f\x90")), "\u008f\u0090")
}

func TestPrintable(t *testing.T) {
	readertest.Equal(t, source.Printable("é \"a\\b\" \x1b[2J\n\xff\u009b\u202e"), `é "a\b" \x1b[2J\n\xff\u009b\u202e`)
}

func TestWarningsAreCountedByKind(t *testing.T) {
	l, a, b := source.NewLoader(source.Options{}), source.FromBytes("a", nil), source.FromBytes("b\x1b", nil)
	l.Warn(a, 3, "odd %s", "one")
	l.Warn(b, 0, "odd %s", "two")
	l.WarnTimes(a, 9, 4, "odd %s", "three")
	l.WarnTimes(a, 9, 0, "never")
	readertest.Equal(t, l.Warnings(), []string{"a:3: odd one (and 4 more like it)", `b\x1b: odd two`})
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
	l := source.NewLoader(source.Options{Stdin: stdin, Limits: source.Limits{Bytes: limit}})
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
		wantError(t, err, "--max-bytes")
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

func open(t *testing.T, options source.Options, path string) (*source.Loader, *source.File) {
	t.Helper()
	l := source.NewLoader(options)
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
	l, model := open(t, source.Options{}, filepath.Join(folder, "pack/model/m.obj"))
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
	l, model := open(t, source.Options{}, path)
	wide, wideModel := open(t, source.Options{Root: folder}, path)
	for _, reference := range []string{"../../private", filepath.Join(folder, "private"), "out", "OUT", "door/private"} {
		if got := side(l, model, reference); !strings.HasSuffix(got, "widen it with --root") {
			t.Errorf("%q gave %q", reference, got)
		}
		readertest.Equal(t, side(wide, wideModel, reference), "private")
	}
	readertest.Equal(t, side(l, model, "in"), "inside")
	l, model = open(t, source.Options{}, filepath.Join(folder, "pack/model/again/m.obj"))
	readertest.Equal(t, side(l, model, "../inside"), "inside")

	_, err := source.NewLoader(source.Options{Root: path}).Open(path)
	wantError(t, err, "not a folder")
}

func TestImages(t *testing.T) {
	picture := readertest.PNG(t, 2, make([]color.NRGBA, 6)...)
	folder := readertest.Files{"m.obj": "", "a.jpg": picture, "broken.png": picture[:50]}.Write(t)
	t.Chdir(folder)
	l, model := open(t, source.Options{}, "m.obj")
	images := l.Images([]source.ImageRequest{
		{From: model, Name: "gone.png"}, {From: model, Name: "a.jpg"}, {From: model, Name: "broken.png"},
		{From: model, Name: `x\A.JPG`}, {From: model, Name: "inner", Data: []byte(picture)}, {From: model, Name: "gone.png"},
	})
	if images[0] != nil || images[1] == nil || images[2] != nil || images[3] != images[1] || images[4] == nil || l.Image(model, "a.jpg") != images[1] {
		t.Errorf("got the images %v", images)
	}
	uses, warnings := l.Textures(), l.Warnings()
	if len(uses) != 4 || len(warnings) != 2 || l.Err() != nil {
		t.Fatalf("got %v, %q and %v", uses, warnings, l.Err())
	}
	readertest.Equal(t, uses[0], source.TextureUse{Name: "gone.png", Problem: "not found"})
	readertest.Equal(t, uses[3], source.TextureUse{Name: "inner", Embedded: true, Width: 2, Height: 3})
	readertest.Equal(t, warnings[0], `m.obj: texture "gone.png" was not found; drawn without it`)
	if !strings.HasPrefix(warnings[1], `m.obj: texture "broken.png" cannot be decoded`) {
		t.Error(warnings[1])
	}
}

func TestTexturesShareOneLimit(t *testing.T) {
	picture := readertest.PNG(t, 2, make([]color.NRGBA, 6)...)
	l, f := source.NewLoader(source.Options{Limits: source.Limits{TexturePixels: 11}}), source.FromBytes("m", nil)
	if images := l.Images([]source.ImageRequest{{From: f, Name: "a", Data: []byte(picture)}}); images[0] == nil || l.Images([]source.ImageRequest{{From: f, Name: "b", Data: []byte(picture)}})[0] != nil {
		t.Error("the first image should fit, and the second not")
	}
	wantError(t, l.Err(), `m: texture "b" (2x3) takes the model's textures past the limit of 11 pixels; raise it with --max-texture-pixels`)
}
