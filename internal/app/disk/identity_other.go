//go:build !unix

package disk

import (
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"syscall"
)

// Volume stands for one file system.
type Volume struct{ name string }

// identity does not join hard links here. No content is lost by that: a write replaces one name, by renaming.
type identity string

func volumeOf(path string, _ fs.FileInfo) Volume { return Volume{filepath.VolumeName(Key(path))} }

func identify(path string, _ fs.FileInfo) identity { return identity(Key(path)) }

// IsFull says whether a write failed for lack of space.
func IsFull(err error) bool {
	const handleDiskFull, diskFull = syscall.Errno(39), syscall.Errno(112) // ERROR_HANDLE_DISK_FULL, ERROR_DISK_FULL
	if runtime.GOOS == "windows" {
		return errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)
	}
	return errors.Is(err, syscall.ENOSPC)
}
