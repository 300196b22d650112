package disk

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// Options configure a loader of the operating system's files. Zero values mean the defaults.
type Options struct {
	// Root is the folder below which side files may be read: by default the parent of the model's folder.
	Root   string
	Limits source.Limits
	Team   parallel.Team
	Wanted source.Wanted
	// Stdin is what the path "-" reads.
	Stdin io.Reader
	// Untrusted keeps side files within the model's own folder, and gives a pipe none.
	Untrusted bool
	// SkipImages finds textures without reading them.
	SkipImages bool
}

// NewLoader returns a loader that opens files, pipes, and standard input for "-". The caller closes it.
func NewLoader(options Options) *source.Loader {
	return source.NewLoader(source.Options{
		Store: &store{
			root: options.Root, untrusted: options.Untrusted, stdin: cmp.Or(options.Stdin, io.Reader(os.Stdin)),
		},
		Spill:  spill,
		Limits: options.Limits,
		Team:   options.Team,

		SkipImages: options.SkipImages,
		Wanted:     options.Wanted,
	})
}

// store is the operating system's files as a source.Store.
type store struct {
	root      string
	untrusted bool
	stdin     io.Reader
}

// streamFolder is where the side files of a pipe are sought, since it has no folder of its own.
func (s *store) streamFolder() string {
	if s.untrusted {
		return ""
	}
	return "."
}

func (s *store) Open(path string) (source.Opened, error) {
	if err := s.checkRoot(); err != nil {
		return source.Opened{}, err
	}
	if path == "-" {
		return source.Opened{Name: "standard input", Folder: s.streamFolder(), Stream: s.stdin}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return source.Opened{}, &source.Error{File: path, Cause: source.WithoutPath(err)}
	}
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		err = source.ErrFolder
	}
	if err != nil {
		file.Close()
		return source.Opened{}, &source.Error{File: path, Cause: source.WithoutPath(err)}
	}
	if !info.Mode().IsRegular() {
		return source.Opened{Name: path, Folder: s.streamFolder(), Stream: file, Closer: file}, nil
	}
	return regular(path, file, info.Size()), nil
}

func (s *store) OpenSide(modelFolder, path string) (source.Opened, error) {
	if _, err := os.Lstat(path); os.IsNotExist(err) {
		return source.Opened{}, source.ErrNotFound // as most tries end, at a fraction of the cost below
	}
	bounds, err := s.boundaryOf(modelFolder)
	if err != nil {
		return source.Opened{}, source.WithoutPath(err)
	}
	file, size, err := bounds.open(path)
	if err != nil {
		return source.Opened{}, err
	}
	return regular(path, file, size), nil
}

func regular(path string, file *os.File, size int64) source.Opened {
	content := io.NewSectionReader(file, 0, size)
	return source.Opened{Name: path, Folder: filepath.Dir(path), Content: content, Closer: file}
}

func (*store) List(folder string) source.Listing { return largeFolders.list(folder) }

func (*store) Join(folder string, names ...string) string {
	return filepath.Join(folder, filepath.Join(names...))
}

func (*store) Resolve(folder string) string {
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	return folder
}

func (*store) Absolute(reference string) (string, bool) {
	return filepath.Dir(reference), filepath.IsAbs(reference)
}

// spill copies a stream to a temporary file.
func spill(stream io.Reader) (source.Content, io.Closer, error) {
	file, err := namelessFile()
	if err != nil {
		return nil, nil, fmt.Errorf("it needs a temporary file, and none can be made in %s: %w",
			os.TempDir(), source.WithoutPath(err))
	}
	size, err := io.Copy(file, stream)
	return io.NewSectionReader(file, 0, size), file, err
}

// namelessFile returns a temporary file that goes away when it is closed, even by a kill.
func namelessFile() (*os.File, error) {
	file, err := os.CreateTemp("", "softrender-")
	if err != nil {
		return nil, err
	}
	if runtime.GOOS == "windows" {
		const deleteOnClose = 0x04000000 // FILE_FLAG_DELETE_ON_CLOSE
		_ = file.Close()
		return os.OpenFile(file.Name(), os.O_RDWR|deleteOnClose, 0)
	}
	return file, os.Remove(file.Name())
}
