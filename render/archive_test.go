package render_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"

	"softrender/internal/mesh/format/readertest"
	"softrender/render"
)

func TestMemberPicksAModelOfAnArchive(t *testing.T) {
	const corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	files := readertest.Files{"one.obj": corners + "f 1 2 3", "two.obj": corners + "f 1 2 3 4"}
	if err := errors.Join(w.AddFS(files.FS()), w.Close()); err != nil {
		t.Fatal(err)
	}
	model, err := render.Loader{Member: "two.obj"}.Read(t.Context(), bytes.NewReader(packed.Bytes()))
	if err != nil || model.Triangles() != 2 {
		t.Errorf("got %v, %v", model, err)
	}
	_, err = render.Read(t.Context(), &packed)
	if !errors.Is(err, render.ErrOptions) || !strings.HasSuffix(err.Error(), "with Member: one.obj, two.obj") {
		t.Errorf("got %v", err)
	}
}
