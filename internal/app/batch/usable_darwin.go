package batch

import "golang.org/x/sys/unix"

// usableMemory is the machine's memory.
func usableMemory() int64 {
	size, _ := unix.SysctlUint64("hw.memsize") // 0 stands for unknown
	return int64(size)
}
