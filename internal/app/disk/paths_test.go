package disk

import (
	"os"
	"path/filepath"
	"testing"
)

func TestLinksAreSeenThrough(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("inside", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("a.obj", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("..", filepath.Join("inside", "door")); err != nil {
		t.Skip(err)
	}
	if Key("inside/door/new/a.png") != Key("./new//a.png") || Key("a.png") == Key("inside/a.png") {
		t.Error("keys do not follow the files")
	}
	if !Within("inside", "inside/new/a.png") || Within("inside", "inside/door/a.png") || Within("inside", "inside2/a.png") {
		t.Error("the folder's boundary is misplaced")
	}
	if files := FilesAt([]string{"gone", "inside", "a.obj"}); !files.Has("inside/door/a.obj") || files.Has("gone") || files.Has("inside") {
		t.Error("the set holds other files than a.obj")
	}
}

func TestExtension(t *testing.T) {
	for path, want := range map[string]string{"a.OBJ": ".obj", "a.b.ply.GZ": ".ply", "a.gz": "", "a.b/c": ""} {
		if got := Extension(path); got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}
