package main

import (
	"softrender/internal/kernel/gen/neon"
	"softrender/internal/kernel/gen/x86"
)

// architecture is a value of GOARCH that has assembly.
type architecture struct {
	name string
	// targets are its instruction sets, as they end the names of functions.
	targets []string
	// assemble writes one description file's kernels, and routines writes Fill and its fellows.
	assemble func(f file) ([]byte, error)
	routines output
}

var architectures = []architecture{
	{"amd64", []string{x86.AVX2.Suffix, x86.AVX512.Suffix}, assembleX86, routinesX86},
	{"arm64", []string{neon.Suffix}, assembleNEON, routinesNEON},
}

var x86Targets = []x86.Target{x86.AVX2, x86.AVX512}

func assembleX86(f file) ([]byte, error) {
	out := x86.NewFile()
	for _, target := range x86Targets {
		for _, d := range f.kernels {
			out.Kernel(d.function(target.Suffix), d.graph(), target)
		}
	}
	return out.Source()
}

func routinesX86() ([]byte, error) {
	out := x86.NewFile()
	out.Prefetch()
	out.PrefetchPointers()
	out.CopyRows()
	for _, target := range x86Targets {
		describeSweep(out.Routine("sweep"+target.Suffix, sweepParams, target))
		out.Farthest(target)
	}
	return out.Source()
}

func assembleNEON(f file) ([]byte, error) {
	out := neon.NewFile()
	for _, d := range f.kernels {
		out.Kernel(d.function(neon.Suffix), d.graph())
	}
	return out.Source(), nil
}

func routinesNEON() ([]byte, error) {
	out := neon.NewFile()
	out.Prefetch()
	out.PrefetchPointers()
	out.CopyRows()
	describeSweep(out.Routine("sweep"+neon.Suffix, sweepParams))
	out.Farthest()
	return out.Source(), nil
}
