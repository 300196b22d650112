//go:build (!amd64 || purego) && !kernelgen

package kernel

func assemblySets() []*Set { return nil }
