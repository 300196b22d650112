package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

// boundary is the folder below which side files may be read.
type boundary struct {
	// path is absolute, with its symbolic links resolved.
	path string
	// opaque makes a file outside look like one that is not there, so that a model cannot probe for names.
	opaque bool
}

func (s *store) checkRoot() error {
	if s.root == "" {
		return nil
	}
	info, err := os.Stat(s.root)
	if err == nil && !info.IsDir() {
		err = errors.New("not a folder")
	}
	if err != nil {
		return fault.Errorf(fault.ErrOptions, "--root %s: %w", source.Printable(s.root), source.WithoutPath(err))
	}
	return nil
}

func (s *store) boundaryOf(modelFolder string) (boundary, error) {
	if s.untrusted {
		path, err := realPath(modelFolder)
		if err == nil && s.root != "" && !Within(s.root, path) {
			if !Within(path, s.root) {
				return boundary{}, source.ErrNotFound
			}
			path, err = realPath(s.root)
		}
		return boundary{path: path, opaque: true}, err
	}
	if s.root != "" {
		path, err := realPath(s.root)
		return boundary{path: path}, err
	}
	path, err := realPath(modelFolder)
	return boundary{path: filepath.Dir(path)}, err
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
	// os.Root refuses absolute links even when they lead inside, so links are resolved first.
	// It still holds the boundary if one of them changes in between.
	resolved, err := realPath(path)
	if err != nil {
		if errors.Is(err, fs.ErrPermission) && !b.opaque {
			return nil, 0, fs.ErrPermission
		}
		return nil, 0, source.ErrNotFound
	}
	inside, err := filepath.Rel(b.path, resolved)
	if err != nil || !filepath.IsLocal(inside) {
		if b.opaque {
			return nil, 0, source.ErrNotFound
		}
		return nil, 0, fmt.Errorf("outside %s, the folder that side files may come from; widen it with --root", b.path)
	}
	root, err := os.OpenRoot(b.path)
	if err != nil {
		return nil, 0, source.WithoutPath(err)
	}
	defer root.Close()
	if _, err := regularSize(root.Stat(inside)); err != nil {
		return nil, 0, err
	}
	// Without O_NONBLOCK, a FIFO put there since the check would wait for a writer for ever.
	if handle, err = root.OpenFile(inside, os.O_RDONLY|nonBlocking, 0); err != nil {
		return nil, 0, source.WithoutPath(err)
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
		return 0, source.WithoutPath(err)
	case !info.Mode().IsRegular():
		return 0, source.ErrNotRegular
	}
	return info.Size(), nil
}
