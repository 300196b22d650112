//go:build unix

package disk

import (
	"errors"
	"io/fs"
	"syscall"
)

// Volume stands for one file system.
type Volume struct{ device uint64 }

type identity struct {
	Volume
	inode uint64
}

func volumeOf(_ string, info fs.FileInfo) Volume {
	return Volume{uint64(info.Sys().(*syscall.Stat_t).Dev)} //nolint:unconvert // it has 32 bits on macOS
}

func identify(path string, info fs.FileInfo) identity {
	return identity{volumeOf(path, info), info.Sys().(*syscall.Stat_t).Ino}
}

// IsFull says whether a write failed for lack of space or of quota.
func IsFull(err error) bool { return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) }
