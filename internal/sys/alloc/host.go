package alloc

import "sync/atomic"

// Host is what a program that owns its process can do for large buffers. Until one is installed,
// this package does nothing but allocate, as a library inside someone else's program should.
type Host interface {
	// Advise is told of each large new buffer, by its address and size in bytes.
	Advise(start, size uintptr)
	// Expect is told of a new buffer that workers will soon fill from end to end.
	Expect(start, size uintptr)
	// Fits reports whether so many more bytes can be had.
	Fits(size int64) bool
	// Collect frees garbage now.
	Collect()
}

var installed atomic.Pointer[Host]

// Install makes host serve the whole process. Only a command's start calls it.
func Install(host Host) { installed.Store(&host) }

// Fits reports whether so many more bytes can be had, as far as anyone knows.
func Fits(size int64) bool {
	host := installed.Load()
	return host == nil || (*host).Fits(size)
}

// Dropped says that large buffers have just become garbage, which the host may want to collect.
func Dropped() {
	if host := installed.Load(); host != nil {
		(*host).Collect()
	}
}
