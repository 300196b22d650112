//go:build !linux

package alloc

// Fits is always true here, as only Linux enforces a cap on a process's address space.
func Fits(int64) bool { return true }
