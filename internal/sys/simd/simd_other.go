//go:build !amd64 || purego

package simd

const hasAssembly = false

func greatestAVX2(*uint32, int, uint32) uint32 { return 0 }
