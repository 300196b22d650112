package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const (
	temporaryPrefix = ".softrender-"
	temporarySuffix = ".tmp"
	// maxLinks is the longest chain of symbolic links that is followed, as on Linux.
	maxLinks = 40
	// maxAttempts allows for another writer removing a folder that it made and we meant to share.
	maxAttempts = 8
)

var (
	errFolder = errors.New("it is a folder")
	errLinks  = errors.New("too many levels of symbolic links")
)

// IsTemporary reports whether a file's name is that of a staged file, as a killed process leaves.
func IsTemporary(name string) bool {
	name = filepath.Base(name)
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

func (s *Set) open(f *File) (err error) {
	existing, statErr := os.Stat(f.path)
	if _, name := filepath.Split(f.path); name == "" || (statErr == nil && existing.IsDir()) {
		return errFolder
	}
	var descriptor bool
	if f.target, descriptor, err = followLinks(f.path); err != nil {
		return err
	}
	if statErr == nil && (descriptor || !existing.Mode().IsRegular()) {
		// Renaming would replace the device or pipe, or bypass whoever holds the descriptor.
		f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if statErr != nil && !errors.Is(statErr, fs.ErrNotExist) {
		return statErr
	}
	if err := s.createTemporary(f); err != nil {
		return err
	}
	if statErr == nil {
		_ = f.file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	return nil
}

// followLinks returns the name that path leads to, whether or not a file is there yet, and whether
// it is that of an open descriptor, like /dev/stdout. Paths are never cleaned, because ".." after
// a linked folder is not that link's parent.
func followLinks(path string) (target string, descriptor bool, err error) {
	for range maxLinks {
		if strings.HasPrefix(path, "/dev/fd/") || (strings.HasPrefix(path, "/proc/") && strings.Contains(path, "/fd/")) {
			return path, true, nil
		}
		next, err := os.Readlink(path)
		if err != nil {
			return path, false, nil
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return "", false, errLinks
}

func (s *Set) createTemporary(f *File) (err error) {
	folder, _ := filepath.Split(f.target)
	for range maxAttempts {
		name := fmt.Sprintf("%s%s%016x%s", folder, temporaryPrefix, rand.Uint64(), temporarySuffix)
		// The umask narrows the mode, as for any new file.
		if f.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil {
			f.temporary = name
			return nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err := s.makeFolder(folder); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return err
}

// makeFolder is os.MkdirAll that records what it made.
func (s *Set) makeFolder(folder string) error {
	folder = strings.TrimRight(filepath.FromSlash(folder), string(filepath.Separator))
	err := os.Mkdir(folder, 0o777)
	if parent, _ := filepath.Split(folder); errors.Is(err, fs.ErrNotExist) && parent != "" && parent != folder {
		if err = s.makeFolder(parent); err == nil {
			err = os.Mkdir(folder, 0o777)
		}
	}
	if err == nil {
		s.folders = append(s.folders, folder)
	} else if !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}
