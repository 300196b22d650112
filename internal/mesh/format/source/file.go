package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"softrender/internal/sys/alloc"
)

// File is the content of a model or of one of its side files, with gzip already undone.
// Several goroutines may read it at once.
type File struct {
	// Name is the file's path as the user would type it, or a description such as "standard input".
	Name string

	content content
	handles []*os.File
	// folder holds the file and modelFolder the model that led to it. Both are empty for
	// bytes that have no place on disk, which therefore have no side files.
	folder, modelFolder string
}

type content interface {
	io.ReaderAt
	Size() int64
}

// memory is content that Bytes can hand out without a copy.
type memory struct {
	*bytes.Reader
	data []byte
}

func inMemory(data []byte) memory { return memory{bytes.NewReader(data), data} }

// FromBytes wraps data that is already in memory.
func FromBytes(name string, data []byte) *File {
	return &File{Name: name, content: inMemory(data)}
}

// Size is the length of the content in bytes.
func (f *File) Size() int64 { return f.content.Size() }

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (int, error) { return f.content.ReadAt(p, offset) }

// Fill reads exactly len(p) bytes at offset, or gives an error that names the file.
func (f *File) Fill(p []byte, offset int64) error {
	n, err := f.ReadAt(p, offset)
	switch {
	case n == len(p):
		return nil
	case errors.Is(err, io.EOF):
		return f.Errorf(0, "the file is cut off at byte %d", offset+int64(n))
	}
	return f.Fault(withoutPath(err))
}

// Head returns the first n bytes, or all of a shorter file.
func (f *File) Head(n int) ([]byte, error) {
	head := make([]byte, min(int64(n), f.Size()))
	return head, f.Fill(head, 0)
}

// Bytes returns the whole content, which the caller must not change.
func (f *File) Bytes() ([]byte, error) {
	if m, ok := f.content.(memory); ok {
		return m.data, nil
	}
	data := alloc.Make[byte](int(f.Size()))
	return data, f.Fill(data, 0)
}

// Close releases the file before its loader does.
func (f *File) Close() {
	for _, handle := range f.handles {
		_ = handle.Close() // nothing in it is to be kept, and closing twice is harmless
	}
}

// withoutPath drops the operation and path from a system error, for messages that name the file themselves.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
