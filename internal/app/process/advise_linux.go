package process

import "syscall"

func adviseHugePages(start, end uintptr) {
	// Only advice: a kernel that refuses it gives ordinary pages.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}

// populate has the kernel provide huge pages before they are touched. It changes no contents.
func populate(start, end uintptr) {
	const populateWrite = 23 // MADV_POPULATE_WRITE, since Linux 5.14
	// One page a call, because mapping more memory has to wait for each call.
	for page := start; page < end; page += hugePage {
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, 1, populateWrite)
	}
}
