package archive

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"path"

	"github.com/klauspost/compress/zip"

	"softrender/internal/mesh/format/source"
)

// Open implements source.Store.
func (a *Archive) Open(name string) (source.Opened, error) {
	opened, err := a.OpenSide("", name)
	if err != nil {
		return opened, &source.Error{File: a.file.Name + "/" + name, Cause: err}
	}
	return opened, nil
}

// OpenSide implements source.Store.
func (a *Archive) OpenSide(_, name string) (source.Opened, error) {
	const encrypted = 1
	m, found := a.members[name]
	switch {
	case !found:
		return source.Opened{}, source.ErrNotFound
	case m.Flags&encrypted != 0:
		return source.Opened{}, source.Unsupported("encrypted with a password; unpack the archive first")
	}
	// The zip reader gives no more than the size that the directory claims, so that can be checked beforehand.
	size := int64(min(m.UncompressedSize64, math.MaxInt64>>16))
	opened := source.Opened{Name: a.file.Name + "/" + name, Folder: path.Dir(name)}
	if err := a.count(size); err != nil {
		return opened, err
	}
	if m.Method == zip.Store && IsName(name) {
		// An inner archive is read in place. Its members have checksums of their own.
		offset, err := m.DataOffset()
		if err == nil && offset >= 0 && size <= m.holder.Size()-offset {
			opened.Content = io.NewSectionReader(m.holder, offset, size)
			return opened, nil
		}
	}
	stream, err := m.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return opened, source.Unsupported("compressed by another method than Deflate; unpack the archive first")
	}
	if err != nil {
		return opened, damaged(err)
	}
	opened.Stream, opened.Closer = memberStream{stream}, stream
	return opened, nil
}

// count holds all that is opened to the limits, against the size of the outermost file.
func (a *Archive) count(size int64) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.overLimit == nil {
		a.expanded += size
		a.overLimit = a.loader.CheckExpansion(a.file, a.expanded)
	}
	return errors.Unwrap(a.overLimit)
}

// memberStream words the errors of a member's data.
type memberStream struct{ io.Reader }

func (s memberStream) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(cause error) error { return errors.New("damaged in the archive (" + cause.Error() + ")") }

// List implements source.Store.
func (a *Archive) List(folder string) source.Listing {
	entries := make([]fs.DirEntry, len(a.folders[folder]))
	for i, e := range a.folders[folder] {
		entries[i] = e
	}
	listing := source.NewListing(entries)
	for _, e := range a.folders[folder] {
		for _, spelling := range e.otherReadings() {
			listing.Alias(spelling, e.name)
		}
	}
	return listing
}

// Join implements source.Store. A path that climbs out starts with "..", which no member does.
func (*Archive) Join(folder string, names ...string) string {
	return path.Join(folder, path.Join(names...))
}

// Resolve implements source.Store. An archive's symbolic links are left out.
func (*Archive) Resolve(folder string) string { return folder }

// Absolute implements source.Store.
func (*Archive) Absolute(reference string) (string, bool) {
	return path.Dir(reference), path.IsAbs(reference)
}
