// Package alloc makes and reuses large buffers. A Host, if the program installs one, makes them cheap to touch.
package alloc

import (
	"unsafe"

	"softrender/internal/sys/fault"
)

// large is the least size in bytes that the host hears of: a quarter of a huge page.
const large = 512 << 10

// Make is make([]T, n) for a buffer that may be large.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(s[0]); size >= large {
		if host := installed.Load(); host != nil {
			(*host).Advise(uintptr(unsafe.Pointer(&s[0])), size)
		}
	}
	return s
}

// TryReuse is Reuse for a size that the input decides. It names what the slice was for if there is no room.
func TryReuse[T any](s []T, n int, what string) ([]T, error) {
	if size := int64(n) * int64(unsafe.Sizeof(s[0])); cap(s) < n && !Fits(size) {
		return nil, fault.Errorf(fault.ErrLimit,
			"%s needs %d MiB, more than the cap on memory (ulimit -v) leaves", what, size>>20)
	}
	return Reuse(s, n), nil
}

// TryRefill is TryReuse for a buffer that workers are sure to fill from end to end. A new one may take all its memory
// at once, so it does not suit room that is only kept in reserve, or whose size a file merely claims.
func TryRefill[T any](s []T, n int, what string) ([]T, error) {
	isNew := cap(s) < n
	s, err := TryReuse(s, n, what)
	if size := uintptr(len(s)) * unsafe.Sizeof(s[0]); isNew && size >= large {
		if host := installed.Load(); host != nil {
			(*host).Expect(uintptr(unsafe.Pointer(&s[0])), size)
		}
	}
	return s, err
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
