package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestNoClobberKeepsAFileThatAppearsAfterStaging(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.png")
	set := Set{NoClobber: true}
	if err := set.Write(path, func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("theirs"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := set.Commit()
	if content, _ := os.ReadFile(path); !errors.Is(err, fs.ErrExist) || string(content) != "theirs" {
		t.Errorf("the file holds %q, and the error is %v", content, err)
	}
}
