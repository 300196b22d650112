package source

import (
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"

	"softrender/internal/sys/parallel"
)

const (
	// smallStream is the most that is kept in memory. A longer stream is spilled, if the loader can,
	// so that it costs a reader no more memory than a plain file does.
	smallStream = 32 << 20
	// Meshes shrink to about a fifth, and the wordiest to a thirtieth. Unless the user has raised
	// the limit, a stream that is not small and expands more than this is refused at once.
	absurdExpansion = 100
)

var errBomb = OverLimit(MaxBytes, "it expands to more than the limit of %d times its size, like a decompression bomb", absurdExpansion)

// CheckExpansion refuses f if the compressed parts inside it come to count bytes, and that is over a limit.
func (l *Loader) CheckExpansion(f *File, count int64) error {
	if l.Limits.Bytes <= DefaultBytes && count > max(smallStream, absurdExpansion*f.Size()) {
		return f.Fault(errBomb)
	}
	return l.CheckBytes(f, count)
}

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
		return nil, gzipError(f, f.Fault(err))
	}
	unpacked := &meter{Reader: stream}
	if l.Limits.Bytes <= DefaultBytes {
		unpacked.source = packed
	}
	if err := l.spool(f, unpacked); err != nil {
		return nil, gzipError(f, err)
	}
	return f, nil
}

// spool makes f's content all that stream gives.
func (l *Loader) spool(f *File, stream *meter) error {
	stream.team = l.Team
	limited := io.LimitReader(stream, min(l.Limits.Bytes, 1<<62)+1)
	kept := limited
	if l.spill != nil {
		kept = io.LimitReader(limited, smallStream)
	}
	start, err := io.ReadAll(kept)
	f.content = inMemory(start)
	if err == nil && l.spill != nil && len(start) == smallStream {
		err = l.overflow(f, io.MultiReader(bytes.NewReader(start), limited))
	}
	if err != nil {
		return f.Fault(err)
	}
	return l.CheckBytes(f, f.Size())
}

// overflow makes f's content a stream that has proved not to be small.
func (l *Loader) overflow(f *File, stream io.Reader) error {
	content, closer, err := l.spill(stream)
	if closer != nil {
		f.closers = append(f.closers, closer)
	}
	f.content = content
	return err
}

func gzipError(f *File, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return f.Errorf(0, "the gzip data is cut off")
	}
	return err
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
