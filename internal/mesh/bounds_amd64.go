//go:build !purego

package mesh

import "softrender/internal/camtrans"

// anyRatioAbove reports whether over.At(p)/under.At(p) > best for any of n points, a multiple of four.
// It rounds each step as those do, so it never misses a point that search.scan would take.
//
//go:noescape
func anyRatioAbove(points *[3]float32, n int, over, under *camtrans.Vec4, best float64) bool
