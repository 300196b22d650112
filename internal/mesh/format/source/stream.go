package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/klauspost/compress/gzip"

	"softrender/internal/sys/parallel"
)

const (
	// smallStream is the most that is kept in memory. A longer stream goes to a temporary file,
	// so that it costs a reader no more memory than a plain file does.
	smallStream = 32 << 20
	// Meshes shrink to about a fifth, and the wordiest to a thirtieth. Unless the user has raised
	// the limit, a stream that is not small and expands more than this is refused at once.
	absurdExpansion = 100
)

var errBomb = OverLimit(FlagBytes, "it expands to more than the limit of %d times its size, like a decompression bomb", absurdExpansion)

// gunzip replaces f's content by what it expands to, if it is a gzip stream.
func (l *Loader) gunzip(f *File) (*File, error) {
	head, err := f.Head(3)
	if err != nil {
		return nil, err
	}
	if string(head) != "\x1f\x8b\x08" {
		return f, nil
	}
	packed := &meter{Reader: io.NewSectionReader(f.content, 0, f.Size())}
	stream, err := gzip.NewReader(packed)
	if err != nil {
		return nil, streamError(f, err)
	}
	unpacked := &meter{Reader: stream}
	if l.Limits.Bytes <= DefaultBytes {
		unpacked.source = packed
	}
	if err := l.spool(f, unpacked); err != nil {
		return nil, err
	}
	return f, nil
}

// spool makes f's content all that stream gives.
func (l *Loader) spool(f *File, stream *meter) error {
	stream.team = l.Team
	limited := io.LimitReader(stream, min(l.Limits.Bytes, 1<<62)+1)
	start, err := io.ReadAll(io.LimitReader(limited, smallStream))
	f.content = inMemory(start)
	if err == nil && len(start) == smallStream {
		err = overflow(f, io.MultiReader(bytes.NewReader(start), limited))
	}
	if err != nil {
		return streamError(f, err)
	}
	return l.CheckBytes(f, f.Size())
}

func overflow(f *File, stream io.Reader) error {
	file, err := namelessFile()
	if err != nil {
		return fmt.Errorf("it needs a temporary file, and none can be made in %s: %w", os.TempDir(), withoutPath(err))
	}
	size, err := io.Copy(file, stream)
	f.content, f.handles = io.NewSectionReader(file, 0, size), append(f.handles, file)
	return err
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

func streamError(f *File, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return f.Errorf(0, "the gzip data is cut off")
	}
	return f.Fault(err)
}

// meter counts what is read, and stops a stream that is cancelled or outgrows its source absurdly.
type meter struct {
	io.Reader
	count  int64
	team   parallel.Team
	source *meter
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.team.Err(); err != nil {
		return 0, err
	}
	if m.source != nil && m.count > max(smallStream, absurdExpansion*m.source.count) {
		return 0, errBomb
	}
	n, err := m.Reader.Read(p)
	m.count += int64(n)
	return n, err
}
