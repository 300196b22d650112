//go:build !linux

package process

// fits is always true here, as only Linux enforces a cap on a process's address space.
func fits(int64) bool { return true }
