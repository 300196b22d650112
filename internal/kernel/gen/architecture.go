package main

import "softrender/internal/kernel/gen/lanes"

// architecture is a value of GOARCH that has assembly.
type architecture struct {
	name    string
	targets []lanes.Target
	// assemble writes one description file's kernels, and routines writes Fill and its fellows.
	assemble func(f file) ([]byte, error)
	routines output
}

var architectures = []architecture{
	{"amd64", x86Targets, assembleX86, routinesX86},
}

var x86Targets = []lanes.Target{lanes.AVX2, lanes.AVX512}

func assembleX86(f file) ([]byte, error) {
	out := lanes.NewX86File()
	for _, target := range x86Targets {
		for _, d := range f.kernels {
			k, function := d.forTarget(target)
			k.Assemble(function, out)
		}
	}
	return out.Source()
}

func routinesX86() ([]byte, error) {
	out := lanes.NewX86File()
	assemblePrefetch(out)
	assembleCopyRows(out)
	for _, target := range x86Targets {
		assembleSweep(out, target)
		assembleFarthest(out, target)
	}
	return out.Source()
}
