package process

import (
	"runtime"
	"runtime/debug"
	"unsafe"
)

// ballast is allocated only to make the runtime map more heap. It is never touched, so it takes no real
// memory.
var ballast [3][]byte

// prepareHeap readies the heap of a short-lived process before its work starts, so that a small job is
// done before the first collection and has huge pages for allocations of every size.
//
// Advice only holds for memory that the runtime has mapped, which it does in steps of 4 MiB. Each piece
// of ballast is just over a multiple of that, and so leaves nearly a step mapped and free after it.
// Should the runtime change, this merely stops helping.
func prepareHeap() {
	const step = 4 << 20
	delayFirstCollection()
	for i := range ballast {
		ballast[i] = make([]byte, (i+1)*step+1)
	}
	last := ballast[len(ballast)-1]
	end := uintptr(unsafe.Pointer(&last[len(last)-1]))
	free := end &^ (hugePage - 1)
	adviseHugePages(free, end&^(step-1)+uintptr(len(ballast)+1)*step)
	// Every job will touch these three huge pages. Another core has the kernel clear them now, while this one
	// reads flags and headers.
	go populate(free+hugePage, free+4*hugePage)
}

// delayFirstCollection makes it wait until about 24 MiB have been allocated beside the ballast.
// The first one comes at 4 MiB times the collector's percentage, which then goes back to what it was.
func delayFirstCollection() {
	const firstPercent = 1200
	percent := debug.SetGCPercent(firstPercent)
	if percent < 0 {
		debug.SetGCPercent(percent)
		return
	}
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, percent)
}
