package source

import (
	"io"
	"os"
	"path/filepath"
)

// Open opens the model itself: a file, a pipe, or standard input for "-".
func (l *Loader) Open(path string) (*File, error) {
	if err := l.checkRoot(); err != nil {
		return nil, err
	}
	if path == "-" {
		return l.readStream("standard input", l.stdin)
	}
	f := &File{Name: path, folder: filepath.Dir(path), modelFolder: filepath.Dir(path)}
	handle, err := os.Open(path)
	if err != nil {
		return nil, f.Fault(withoutPath(err))
	}
	l.keep(f, handle)
	info, err := handle.Stat()
	switch {
	case err != nil:
		return nil, f.Fault(withoutPath(err))
	case info.IsDir():
		return nil, f.Errorf(0, "this is a folder, not a file")
	case !info.Mode().IsRegular():
		return l.readStream(path, handle)
	}
	f.content = io.NewSectionReader(handle, 0, info.Size())
	return l.gunzip(f)
}

// keep leaves f, which reads from handle, for Close to release.
func (l *Loader) keep(f *File, handle *os.File) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f.handles = append(f.handles, handle)
	l.opened = append(l.opened, f)
}

// readStream returns a file that Close does not release, since a stream cannot be opened again.
// The garbage collector closes its temporary file, if it has one.
func (l *Loader) readStream(name string, stream io.Reader) (*File, error) {
	// A stream has no folder of its own, so its side files are sought in the working folder.
	f := &File{Name: name, folder: ".", modelFolder: "."}
	if err := l.spool(f, &meter{Reader: stream}); err != nil {
		return nil, err
	}
	return l.gunzip(f)
}
