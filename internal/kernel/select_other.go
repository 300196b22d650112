//go:build (!(amd64 || arm64) || purego) && !kernelgen

package kernel

import "unsafe"

func assemblySets() []*Set { return nil }

// Go has no portable way to prefetch, and a hint may be left out.
func prefetch(unsafe.Pointer, int, unsafe.Pointer, int, int) {}

func prefetchPointers(unsafe.Pointer, int) {}
