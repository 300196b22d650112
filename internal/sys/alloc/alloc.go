// Package alloc makes fresh memory cheap to touch, by asking for huge pages.
// A process that draws one picture otherwise spends most of its time in page faults.
package alloc

import (
	"fmt"
	"unsafe"
)

const hugePage = 2 << 20

// Make is make([]T, n), backed by huge pages where that pays.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(s[0]); size >= hugePage/4 {
		// The heap grows in whole huge pages, so the neighbours at both ends may as well share them.
		start := uintptr(unsafe.Pointer(&s[0]))
		adviseHugePages(start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1))
	}
	return s
}

// TryReuse is Reuse for a size that the input decides. It names what the slice was for if there is no room.
func TryReuse[T any](s []T, n int, what string) ([]T, error) {
	if size := int64(n) * int64(unsafe.Sizeof(s[0])); cap(s) < n && !Fits(size) {
		return nil, fmt.Errorf("%s needs %d MiB, more than the cap on memory (ulimit -v) leaves", what, size>>20)
	}
	return Reuse(s, n), nil
}

// Reuse returns a slice of length n with arbitrary contents, in s's storage if that is large enough.
func Reuse[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	return Make[T](n)
}

// Next lengthens a list by one and returns the new element, for the caller to fill in.
// Appending a filled one would stall on copying it from the stack.
func Next[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}
