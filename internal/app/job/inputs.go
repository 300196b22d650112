package job

import (
	"bytes"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"

	"softrender/internal/app/options"
	"softrender/internal/app/scene"
	"softrender/internal/mesh/format/source"
)

// input is one of a job's inputs, once it is known whether it is a scene.
type input struct {
	path  string
	scene *scene.Scene
	// stream holds the content of a pipe, which can be read only once.
	stream *source.File
	shelf  *Shelf
}

// examine reads a scene file, and of a mesh only what it takes to tell that it is one.
// A file that cannot be read passes for a mesh, and fails when it is loaded.
func examine(l *source.Loader, path string, meshesOnly bool) (input, error) {
	in := input{path: path}
	info, err := os.Stat(path)
	isStream := path == options.Stdio || (err == nil && !info.Mode().IsRegular() && !info.IsDir())
	if !isStream && !scene.Is(path, peek(path), options.Names()) {
		return in, nil
	}
	f, err := l.Open(path)
	if err != nil {
		return in, err
	}
	if isStream {
		in.stream = f
		if head, err := f.Head(scene.HeadSize); err != nil || !scene.Is(path, head, options.Names()) {
			return in, err
		}
	}
	if meshesOnly {
		return in, sceneRefused(f)
	}
	in.scene, err = scene.Parse(f, options.Names())
	return in, err
}

// peek returns as much of a file's start as can be read, with gzip undone.
func peek(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head := readHead(file)
	if !bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		return head
	}
	expanded, err := gzip.NewReader(io.MultiReader(bytes.NewReader(head), file))
	if err != nil {
		return nil
	}
	return readHead(expanded)
}

func readHead(r io.Reader) []byte {
	head := make([]byte, scene.HeadSize)
	n, _ := io.ReadFull(r, head)
	return head[:n]
}
