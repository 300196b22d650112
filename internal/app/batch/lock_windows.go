package batch

import (
	"os"

	"golang.org/x/sys/windows"
)

// lockShared waits for a shared lock, which lasts until the file is closed or the process dies.
func lockShared(file *os.File) { _ = lockFirstByte(file, 0) }

func tryLockAlone(file *os.File) bool {
	return lockFirstByte(file, windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY) == nil
}

func lockFirstByte(file *os.File, flags uint32) error {
	return windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped))
}
