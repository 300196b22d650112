//go:build !amd64 || purego

package mesh

import "softrender/internal/camtrans"

func anyRatioAbove(_ *[3]float32, _ int, _, _ *camtrans.Vec4, _ float64) bool { return true }
