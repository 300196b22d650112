package source

import (
	"errors"
	"io"
	"io/fs"
	"path"
)

// The causes for which a store refuses what is at a path.
var (
	ErrFolder     = errors.New("this is a folder, not a file")
	ErrNotRegular = errors.New("not a regular file")
)

// FS returns the store of the files in fsys. No reference leads out of it. Messages write the
// prefix before each path, such as "kit.zip/" for an archive's members.
func FS(fsys fs.FS, prefix string) Store { return &fsStore{fsys, prefix} }

type fsStore struct {
	fsys   fs.FS
	prefix string
}

func (s *fsStore) Open(name string) (Opened, error) {
	// The kind of file is checked first, because opening a named pipe waits for a writer.
	info, err := fs.Stat(s.fsys, name)
	var opened Opened
	switch {
	case err != nil:
	case info.IsDir():
		err = ErrFolder
	default:
		opened, err = s.open(name, info)
	}
	if err != nil {
		return Opened{}, &Error{File: s.prefix + name, Cause: WithoutPath(err)}
	}
	return opened, nil
}

func (s *fsStore) OpenSide(_, name string) (Opened, error) {
	if !fs.ValidPath(name) {
		return Opened{}, ErrNotFound
	}
	info, err := fs.Stat(s.fsys, name)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return Opened{}, fs.ErrPermission
	case err != nil:
		return Opened{}, ErrNotFound
	}
	return s.open(name, info)
}

func (s *fsStore) open(name string, info fs.FileInfo) (Opened, error) {
	if !info.Mode().IsRegular() {
		return Opened{}, ErrNotRegular
	}
	file, err := s.fsys.Open(name)
	if err != nil {
		return Opened{}, WithoutPath(err)
	}
	opened := Opened{Name: s.prefix + name, Folder: path.Dir(name), Closer: file}
	if at, ok := file.(io.ReaderAt); ok {
		opened.Content = io.NewSectionReader(at, 0, info.Size())
	} else {
		opened.Stream = file
	}
	return opened, nil
}

func (s *fsStore) List(folder string) Listing {
	if !fs.ValidPath(folder) {
		return nil
	}
	entries, _ := fs.ReadDir(s.fsys, folder) // a folder that cannot be listed offers no other spelling
	return NewListing(entries)
}

func (*fsStore) Join(folder string, names ...string) string {
	return path.Join(folder, path.Join(names...))
}

func (*fsStore) Resolve(folder string) string { return folder }

func (*fsStore) Absolute(reference string) (string, bool) {
	return path.Dir(reference), path.IsAbs(reference)
}
