//go:build !amd64 || purego

package imagefile

func subtractPaethVectors(_, _, _ []byte, _ int) int { return 0 }

func adlerOfVectors([]byte) adler { return adler{} }
