// Package process does what only the owner of a process may do: it tunes the heap and the garbage
// collector, asks the kernel for huge pages, minds the cap on memory and reads the environment.
package process

import (
	"os"
	"runtime"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/simd"
)

const hugePage = 2 << 20

// Prepare readies a short-lived process for drawing. Call it once, before any work.
func Prepare() {
	alloc.Install(host{})
	limitAssembly()
	prepareHeap()
}

// Kernels returns the set that SOFTRENDER_KERNELS names if this processor runs it, and otherwise the fastest.
func Kernels() *kernel.Set {
	if set, found := kernel.Named(os.Getenv("SOFTRENDER_KERNELS")); found {
		return set
	}
	return kernel.Best()
}

// limitAssembly keeps the readers and the PNG encoder to the instructions of the chosen kernels.
func limitAssembly() {
	name := Kernels().Name
	simd.AVX2, simd.AVX512 = simd.AVX2 && name != "portable", simd.AVX512 && name == "avx512"
}

// host implements alloc.Host.
type host struct{}

// Advise asks for huge pages. A process that draws one picture otherwise spends most of its time in page faults.
// The heap grows in whole huge pages, so the buffer's neighbours at both ends may as well share them.
func (host) Advise(start, size uintptr) {
	adviseHugePages(start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1))
}

// Expect has another core fetch the buffer's pages. Workers that fill it side by side would all come to each
// new page together, and each would clear 2 MiB, of which the kernel keeps one.
func (host) Expect(start, size uintptr) { go populate(start&^(hugePage-1)+hugePage, start+size) }

func (host) Fits(size int64) bool { return fits(size) }

func (host) Collect() { runtime.GC() }
