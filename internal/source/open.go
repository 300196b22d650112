package source

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"
)

// Open opens the model itself: a file, a pipe, or standard input for "-".
func (l *Loader) Open(path string) (*File, error) {
	if err := l.checkRoot(); err != nil {
		return nil, err
	}
	// A stream has no folder of its own, so its side files are sought in the working folder.
	f := &File{Name: path, folder: ".", modelFolder: "."}
	if path == "-" {
		f.Name = "standard input"
		return l.readStream(f, l.stdin)
	}
	handle, err := os.Open(path)
	if err != nil {
		return nil, f.Errorf(0, "%w", withoutPath(err))
	}
	l.keep(f, handle)
	info, err := handle.Stat()
	switch {
	case err != nil:
		return nil, f.Errorf(0, "%w", withoutPath(err))
	case info.IsDir():
		return nil, f.Errorf(0, "this is a folder, not a file")
	case !info.Mode().IsRegular():
		return l.readStream(f, handle)
	}
	f.folder, f.modelFolder = filepath.Dir(path), filepath.Dir(path)
	f.content = io.NewSectionReader(handle, 0, info.Size())
	return l.gunzip(f)
}

func (l *Loader) keep(f *File, handle *os.File) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f.closer = handle
	l.opened = append(l.opened, f)
}

func (l *Loader) readStream(f *File, stream io.Reader) (*File, error) {
	data, err := l.spool(stream, l.Limits.Bytes)
	if err != nil {
		return nil, f.Errorf(0, "%w", withoutPath(err))
	}
	if err := l.CheckBytes(f, data.size); err != nil {
		return nil, err
	}
	f.content = data
	return l.gunzip(f)
}

// Meshes shrink to about a fifth. Data that expands far more is measured before it is kept,
// so that a bomb is refused without filling memory.
const (
	usualExpansion = 20
	smallExpansion = 32 << 20
	// Large data that expands more than this is refused even below the limit, unless the user raised that.
	absurdExpansion = 200
	largeExpansion  = 128 << 20
)

// gunzip replaces f's content by what it expands to, if it is a gzip stream.
func (l *Loader) gunzip(f *File) (*File, error) {
	head, err := f.Head(3)
	if err != nil {
		return nil, err
	}
	if string(head) != "\x1f\x8b\x08" {
		return f, nil
	}
	limit := l.Limits.Bytes
	if limit <= DefaultBytes {
		limit = min(limit, max(largeExpansion, absurdExpansion*f.Size()))
	}
	data, size, err := l.expand(f, min(limit, smallExpansion+usualExpansion*f.Size()), limit)
	if err == nil && data.size < size && size <= limit {
		data, size, err = l.expand(f, size, limit)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, f.Errorf(0, "the gzip data is cut off")
	case err != nil:
		return nil, f.Errorf(0, "cannot decompress it: %w", err)
	case size > limit && limit < l.Limits.Bytes:
		return nil, f.Errorf(0, "it expands to more than %d times its size, like a decompression bomb; to read it anyway, raise --max-bytes", absurdExpansion)
	}
	if err := l.CheckBytes(f, size); err != nil {
		return nil, err
	}
	f.content = data
	return f, nil
}

// expand keeps about the first keep bytes that f expands to, and counts the rest up to just past the limit.
func (l *Loader) expand(f *File, keep, limit int64) (data *blocks, size int64, err error) {
	stream, err := gzip.NewReader(io.NewSectionReader(f, 0, f.Size()))
	if err != nil {
		return nil, 0, err
	}
	if data, err = l.spool(stream, keep); err != nil {
		return nil, 0, err
	}
	if data.size <= keep || data.size > limit {
		return data, data.size, nil
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(stream, limit-data.size+1))
	return data, data.size + rest, err
}

const blockSize = 256 << 10

// blocks holds a stream of unknown length without ever copying it to grow.
type blocks struct {
	list [][]byte
	size int64
}

// spool reads stream to its end, or until it has more than limit bytes.
func (l *Loader) spool(stream io.Reader, limit int64) (*blocks, error) {
	b := &blocks{}
	for b.size <= limit && l.Pool.Err() == nil {
		used := int(b.size % blockSize)
		if b.size == int64(len(b.list))*blockSize {
			b.list = append(b.list, make([]byte, blockSize))
		}
		n, err := stream.Read(b.list[len(b.list)-1][used:])
		b.size += int64(n)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
	}
	return b, l.Pool.Err()
}

func (b *blocks) Size() int64 { return b.size }

func (b *blocks) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		at := offset + int64(n)
		if at < 0 || at >= b.size {
			return n, io.EOF
		}
		block := b.list[at/blockSize][at%blockSize:]
		n += copy(p[n:], block[:min(int64(len(block)), b.size-at)])
	}
	return n, nil
}
