package process

import (
	"bytes"
	"os"
	"runtime"
	"strconv"
	"syscall"
)

// fits reports whether so many more bytes of heap can be had under the process's cap on
// address space (ulimit -v). Going past that would end the process, with no way to recover.
func fits(size int64) bool {
	const tooSmallToAsk, noCap = 16 << 20, 1 << 62
	var limit syscall.Rlimit
	if size < tooSmallToAsk || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= noCap {
		return true
	}
	if size <= int64(limit.Cur)-addressesInUse() {
		return true
	}
	runtime.GC()
	return size <= int64(limit.Cur)-addressesInUse()
}

// addressesInUse is the size of the process's mappings, less the free parts of its heap.
func addressesInUse() int64 {
	sizes, _ := os.ReadFile("/proc/self/statm") // without it, the whole cap counts as free
	first, _, _ := bytes.Cut(sizes, []byte(" "))
	pages, _ := strconv.ParseInt(string(first), 10, 64)
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return pages*int64(os.Getpagesize()) - int64(stats.HeapIdle)
}
