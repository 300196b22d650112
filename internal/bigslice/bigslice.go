// Package bigslice allocates large pointer-free buffers so that first touching them is cheap.
package bigslice

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, n), with a request to back the slice by huge pages where that pays.
// A process that draws one frame otherwise spends much of its time in page faults.
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= 2*hugePage {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size)
		skip := int(-uintptr(unsafe.Pointer(&s[0])) % hugePage)
		adviseHugePages(bytes[skip : skip+(size-skip)/hugePage*hugePage])
	}
	return s
}

// Reuse returns a slice of length n with arbitrary contents, in s's storage if that is large enough.
func Reuse[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	return Make[T](n)
}
