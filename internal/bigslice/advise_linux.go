package bigslice

import "syscall"

func adviseHugePages(pages []byte) {
	// Only advice: a kernel that refuses it gives ordinary pages.
	_ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE)
}
