package source_test

import (
	"encoding/binary"
	"image/color"
	"strings"
	"testing"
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
	readertest.Equal(t, readertest.Warnings(l), []string{"a:3: odd one (and 4 more like it)", `b\x1b: odd two`})
}

func TestImages(t *testing.T) {
	picture := readertest.PNG(t, 2, make([]color.NRGBA, 6)...)
	files := readertest.Files{"m.obj": "", "a.jpg": picture, "broken.png": picture[:50]}
	l, model := open(t, files.FS(), "m.obj")
	images := l.Images([]source.ImageRequest{
		{From: model, Name: "gone.png"}, {From: model, Name: "a.jpg"}, {From: model, Name: "broken.png"},
		{From: model, Name: `x\A.JPG`}, {From: model, Name: "inner", Data: []byte(picture)}, {From: model, Name: "gone.png"},
	})
	if images[0] != nil || images[1] == nil || images[2] != nil || images[3] != images[1] || images[4] == nil || l.Image(model, "a.jpg") != images[1] {
		t.Errorf("got the images %v", images)
	}
	uses, warnings := l.Textures(), readertest.Warnings(l)
	if len(uses) != 4 || len(warnings) != 2 || l.Err() != nil {
		t.Fatalf("got %v, %q and %v", uses, warnings, l.Err())
	}
	if uses[0] != (source.TextureUse{Name: "gone.png", Problem: source.ErrNotFound}) {
		t.Error(uses[0])
	}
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
	wantError(t, l.Err(), `m: texture "b" (2x3) takes the model's textures past the limit of 11 pixels; raise it with MaxTexturePixels`)
}
