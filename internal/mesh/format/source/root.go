package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// boundary is the folder below which side files may be read.
type boundary struct {
	// path is absolute, with its symbolic links resolved.
	path string
}

func (l *Loader) checkRoot() error {
	if l.root == "" {
		return nil
	}
	info, err := os.Stat(l.root)
	if err == nil && !info.IsDir() {
		err = errors.New("not a folder")
	}
	if err != nil {
		return fmt.Errorf("--root %s: %w", Printable(l.root), withoutPath(err))
	}
	return nil
}

func (l *Loader) boundaryOf(from *File) (boundary, error) {
	if l.root != "" {
		path, err := realPath(l.root)
		return boundary{path}, err
	}
	path, err := realPath(from.modelFolder)
	return boundary{filepath.Dir(path)}, err
}

func realPath(path string) (string, error) {
	if !filepath.IsAbs(path) {
		// The working folder is resolved first, because ".." leads to its real parent.
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = working + string(filepath.Separator) + path
	}
	return filepath.EvalSymlinks(path)
}

// open opens the regular file at path, if it lies inside the boundary.
func (b boundary) open(path string) (handle *os.File, size int64, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, 0, ErrNotFound // as most tries end, at a fraction of the cost below
	}
	// os.Root refuses absolute links even when they lead inside, so links are resolved first.
	// It still holds the boundary if one of them changes in between.
	resolved, err := realPath(path)
	if err != nil {
		if errors.Is(err, fs.ErrPermission) {
			return nil, 0, fs.ErrPermission
		}
		return nil, 0, ErrNotFound
	}
	inside, err := filepath.Rel(b.path, resolved)
	if err != nil || !filepath.IsLocal(inside) {
		return nil, 0, fmt.Errorf("outside %s, the folder that side files may come from; widen it with --root", b.path)
	}
	root, err := os.OpenRoot(b.path)
	if err != nil {
		return nil, 0, withoutPath(err)
	}
	defer root.Close()
	if _, err := regularSize(root.Stat(inside)); err != nil {
		return nil, 0, err
	}
	// Without O_NONBLOCK, a FIFO put there since the check would wait for a writer for ever.
	if handle, err = root.OpenFile(inside, os.O_RDONLY|syscall.O_NONBLOCK, 0); err != nil {
		return nil, 0, withoutPath(err)
	}
	if size, err = regularSize(handle.Stat()); err != nil {
		handle.Close()
		return nil, 0, err
	}
	return handle, size, nil
}

func regularSize(info fs.FileInfo, err error) (int64, error) {
	switch {
	case err != nil:
		return 0, withoutPath(err)
	case !info.Mode().IsRegular():
		return 0, errors.New("not a regular file")
	}
	return info.Size(), nil
}
