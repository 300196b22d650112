package bigslice

import "syscall"

func adviseHugePages(start, end uintptr) {
	// Only advice: a kernel that refuses it gives ordinary pages.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
