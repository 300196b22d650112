//go:build unix

package batch

import (
	"os"

	"golang.org/x/sys/unix"
)

// lockShared waits for a shared lock, which lasts until the file is closed or the process dies.
func lockShared(file *os.File) { _ = unix.Flock(int(file.Fd()), unix.LOCK_SH) }

func tryLockAlone(file *os.File) bool {
	return unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil
}
