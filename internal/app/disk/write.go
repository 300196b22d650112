// Package disk writes files so that a final name never bears a partial file: each is written
// under a temporary name beside its target and renamed when it is whole.
//
// That holds when the process is killed or the disk fills. Files are not synced, which would cost
// more than a small render, so it does not hold when the machine loses power.
package disk

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Write makes the file at path from what write produces, with any missing parent folders.
// On an error, what was at path is untouched and nothing is left behind.
func Write(path string, write func(io.Writer) error) error {
	var set Set
	defer set.Discard()
	if err := set.Write(path, write); err != nil {
		return err
	}
	return set.Commit()
}

// Set stages several files, so that none replaces its target until all are whole.
// The zero Set is empty and ready, for one goroutine at a time. Defer its Discard.
type Set struct {
	// NoClobber makes Commit fail rather than replace a file, even one that has appeared since staging.
	NoClobber bool

	files []*File
	// folders are those that the set made, each after its parent.
	folders []string
}

// File is a staged file that is open for writing.
type File struct {
	// path is as the user gave it; target is that with its symbolic links followed.
	path, target string
	// temporary is empty for a device or a pipe, which is written directly.
	temporary string
	file      *os.File
	buffer    *bufio.Writer
}

// Write stages the file that write produces.
func (s *Set) Write(path string, write func(io.Writer) error) error {
	f, err := s.Create(path)
	if err != nil {
		return err
	}
	if err = write(f); err == nil {
		err = f.close()
	}
	if err != nil {
		f.discard()
		s.files = s.files[:len(s.files)-1]
	}
	return err
}

// Create stages a file that stays open until the set is committed or discarded.
func (s *Set) Create(path string) (*File, error) {
	f := &File{path: path}
	if err := s.open(f); err != nil {
		return nil, f.describe(err)
	}
	f.buffer = bufio.NewWriter(f.file)
	s.files = append(s.files, f)
	return f, nil
}

// Commit gives every staged file its final name, and leaves the set empty.
func (s *Set) Commit() error {
	defer s.Discard()
	for _, f := range s.files {
		if err := f.close(); err != nil {
			return err
		}
	}
	for _, f := range s.files {
		if f.temporary != "" {
			if err := s.name(f); err != nil {
				return err
			}
			f.temporary = ""
		}
	}
	s.folders = nil
	return nil
}

// name gives a staged file its final name.
func (s *Set) name(f *File) error {
	if s.NoClobber {
		// Unlike renaming, linking fails if the name is taken. Some file systems have no links.
		if os.Link(f.temporary, f.target) == nil {
			return f.describe(os.Remove(f.temporary))
		}
		if exists(f.target) {
			return existsError(f.path)
		}
	}
	return f.describe(os.Rename(f.temporary, f.target))
}

// Discard removes whatever has not been committed, and leaves the set empty.
func (s *Set) Discard() {
	for _, f := range s.files {
		f.discard()
	}
	for i := len(s.folders) - 1; i >= 0; i-- {
		_ = os.Remove(s.folders[i]) // fails, as it should, if another writer has used the folder
	}
	s.files, s.folders = nil, nil
}

func (f *File) Write(data []byte) (int, error) {
	n, err := f.buffer.Write(data)
	return n, f.describe(err)
}

func (f *File) close() error {
	if f.file == nil {
		return nil
	}
	err := f.buffer.Flush()
	if closeErr := f.file.Close(); err == nil {
		err = closeErr
	}
	f.file = nil
	return f.describe(err)
}

func (f *File) discard() {
	if f.file != nil {
		_ = f.file.Close()
	}
	if f.temporary != "" {
		_ = os.Remove(f.temporary)
	}
}

// describe names the user's path in place of the temporary one.
func (f *File) describe(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}
