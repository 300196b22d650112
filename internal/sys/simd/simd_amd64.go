//go:build !purego

package simd

const hasAssembly = true

//go:noescape
func greatestAVX2(words *uint32, n int, mask uint32) uint32
