package bigslice

import (
	"bytes"
	"os"
	"syscall"
)

func adviseHugePages(start, end uintptr) {
	// Only advice: a kernel that refuses it gives ordinary pages.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}

// needsAdvice reports whether the system gives huge pages on request alone.
func needsAdvice() bool {
	setting, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return bytes.Contains(setting, []byte("[madvise]"))
}
