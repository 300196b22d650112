//go:build !linux

package process

// Other systems take no such advice for memory that the Go runtime owns.
func adviseHugePages(_, _ uintptr) {}

func populate(_, _ uintptr) {}
