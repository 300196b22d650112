// Package process does what only the owner of a process may do: it tunes the heap and the garbage
// collector, asks the kernel for huge pages, minds the cap on memory and reads the environment.
package process

import (
	"os"
	"runtime"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
)

const hugePage = 2 << 20

// Prepare readies a short-lived process for drawing. Call it once, before any work.
func Prepare() {
	alloc.Install(host{})
	prepareHeap()
}

// Kernels returns the set that SOFTRENDER_KERNELS names if this processor runs it, and otherwise the fastest.
func Kernels() *kernel.Set {
	if set, found := kernel.Named(os.Getenv("SOFTRENDER_KERNELS")); found {
		return set
	}
	return kernel.Best()
}

// host implements alloc.Host.
type host struct{}

// Advise asks for huge pages. A process that draws one picture otherwise spends most of its time in page faults.
// The heap grows in whole huge pages, so the buffer's neighbours at both ends may as well share them.
func (host) Advise(start, size uintptr) {
	adviseHugePages(start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1))
}

func (host) Fits(size int64) bool { return fits(size) }

func (host) Collect() { runtime.GC() }
