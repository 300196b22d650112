package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"sync"

	"github.com/klauspost/compress/zip"

	"softrender/internal/sys/alloc"
)

// File is the content of a model or of one of its side files, with gzip already undone.
// Several goroutines may read it at once.
type File struct {
	// Name is the file's path as the user would type it, or a description such as "standard input".
	Name string

	content Content
	closers []io.Closer
	zip     *zip.Reader
	// archive is the store that holds the file, or nil for the loader's own.
	archive Store
	// folder holds the file and modelFolder the model that led to it. Both are empty for
	// bytes that have no place in a store, which therefore have no side files.
	folder, modelFolder string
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
	return f.Fault(WithoutPath(err))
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
	for _, closer := range f.closers {
		_ = closer.Close() // it was only read, so nothing can be lost
	}
}

// onceCloser lets both a file and its loader close it, which not every fs.File would bear.
type onceCloser struct {
	closer io.Closer
	once   sync.Once
}

func (c *onceCloser) Close() (err error) {
	c.once.Do(func() { err = c.closer.Close() })
	return err
}

// WithoutPath drops the operation and path from a system error, for messages that name the file themselves.
func WithoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
