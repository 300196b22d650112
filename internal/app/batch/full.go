package batch

import (
	"errors"
	"sync"

	"softrender/internal/app/disk"
)

// ErrDiskFull fails a job without drawing it.
var ErrDiskFull = errors.New("not rendered, because the disk is full")

// fullDisks counts, for each file system, the jobs in a row that found no room on it.
type fullDisks struct {
	mu       sync.Mutex
	failures map[disk.Volume]int
}

// check gives up on the disk of path after a few failures. One alone may be a job too large for what is left.
func (f *fullDisks) check(path string) error {
	const enough = 3
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.failures) > 0 && f.failures[disk.VolumeOf(path)] >= enough {
		return ErrDiskFull
	}
	return nil
}

// note takes the outcome of a job that wrote to path.
func (f *fullDisks) note(path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case disk.IsFull(err):
		if f.failures == nil {
			f.failures = map[disk.Volume]int{}
		}
		f.failures[disk.VolumeOf(path)]++
	case err == nil && len(f.failures) > 0:
		delete(f.failures, disk.VolumeOf(path))
	}
}
