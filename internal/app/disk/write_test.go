package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

var errBroken = errors.New("broken")

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func failing(w io.Writer) error {
	return errors.Join(text(strings.Repeat("half", 5000))(w), errBroken)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expectTree compares all that is in the working folder: files by content, folders as "/"
// and links as "->".
func expectTree(t *testing.T, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	must(t, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		content, _ := os.ReadFile(path)
		switch path = filepath.ToSlash(path); {
		case path == "." || err != nil:
		case entry.IsDir():
			got[path] = "/"
		case entry.Type() == fs.ModeSymlink:
			got[path] = "->"
		default:
			got[path] = string(content)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %.40q, want %q", got, want)
	}
}

func needUnix(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links, modes and descriptors")
	}
}

func TestWriteMakesFoldersAndReplaces(t *testing.T) {
	t.Chdir(t.TempDir())
	long := strings.Repeat("n", 250)
	must(t, Write("a/b/c.png", text("one")))
	must(t, Write("a/b/c.png", text("two")))
	must(t, Write(long, text("long")))
	expectTree(t, map[string]string{"a": "/", "a/b": "/", "a/b/c.png": "two", long: "long"})
}

func TestFailureLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("old", text("kept")))
	for _, path := range []string{"old", "new", "a/b/new"} {
		if err := Write(path, failing); !errors.Is(err, errBroken) {
			t.Errorf("%s: got error %v", path, err)
		}
	}
	func() {
		defer func() { _ = recover() }()
		_ = Write("c/new", func(io.Writer) error { panic(errBroken) })
	}()
	expectTree(t, map[string]string{"old": "kept"})
}

func TestSetCommitsTogether(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", text("old")))
	stage := func() *Set {
		var set Set
		must(t, set.Write("a", text("new")))
		open, err := set.Create("sub/b")
		must(t, err)
		must(t, text("streamed")(open))
		if set.Write("c", failing) == nil {
			t.Error("a failure was lost")
		}
		return &set
	}
	stage().Discard()
	expectTree(t, map[string]string{"a": "old"})

	set := stage()
	if entries, _ := os.ReadDir("sub"); len(entries) != 1 || !IsTemporary(entries[0].Name()) || IsTemporary("a") {
		t.Errorf("before the commit, sub holds %v", entries)
	}
	must(t, set.Commit())
	set.Discard()
	expectTree(t, map[string]string{"a": "new", "sub": "/", "sub/b": "streamed"})
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("folder/file", text("kept")))
	for _, path := range []string{"folder", "missing/", "folder/file/below.png"} {
		err := Write(path, text("x"))
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Contains(err.Error(), temporaryPrefix) {
			t.Errorf("%s: got error %v", path, err)
		}
	}
	expectTree(t, map[string]string{"folder": "/", "folder/file": "kept"})
}

func TestLinksAreFollowed(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	must(t, Write("store/real", text("old")))
	must(t, os.Symlink("real", "store/near"))
	must(t, os.Symlink("store/near", "far"))
	must(t, os.Symlink("store/later", "dangling"))
	must(t, os.Symlink("loop", "loop"))
	must(t, Write("far", text("new")))
	must(t, Write("dangling", text("made")))
	if err := Write("loop", text("x")); !errors.Is(err, errLinks) {
		t.Errorf("a loop gave error %v", err)
	}
	expectTree(t, map[string]string{
		"store": "/", "store/real": "new", "store/near": "->", "store/later": "made", "far": "->", "dangling": "->", "loop": "->",
	})
}

func TestModes(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	mode := func(path string) fs.FileMode {
		info, err := os.Stat(path)
		must(t, err)
		return info.Mode()
	}
	must(t, os.WriteFile("ordinary", nil, 0o666))
	must(t, os.WriteFile("private", nil, 0o600))
	must(t, Write("new", text("x")))
	must(t, Write("private", text("x")))
	if mode("new") != mode("ordinary") || mode("private") != 0o600 {
		t.Errorf("new is %v beside %v, and private is %v", mode("new"), mode("ordinary"), mode("private"))
	}
}

func TestDescriptorsAreWrittenDirectly(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	out, in, err := os.Pipe()
	must(t, err)
	defer out.Close()
	must(t, Write(fmt.Sprint("/dev/fd/", in.Fd()), text("piped")))
	must(t, in.Close())
	if got, _ := io.ReadAll(out); string(got) != "piped" {
		t.Errorf("the pipe gave %q", got)
	}

	redirected, err := os.Create("log")
	must(t, err)
	defer redirected.Close()
	must(t, text("first ")(redirected))
	must(t, Write(fmt.Sprint("/dev/fd/", redirected.Fd()), text("second")))
	expectTree(t, map[string]string{"log": "first second"})
}
