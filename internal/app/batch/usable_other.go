//go:build !linux && !darwin

package batch

// usableMemory is 0, which stands for unknown.
func usableMemory() int64 { return 0 }
