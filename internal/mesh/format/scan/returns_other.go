//go:build !amd64 || purego

package scan

func pairedLength([]byte) int { return 0 }
