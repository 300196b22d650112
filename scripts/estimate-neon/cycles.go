package main

import (
	"errors"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

var totalCycles = regexp.MustCompile(`Total Cycles:\s+(\d+)`)

// sample shortens a long trace to a few stretches, evenly spread, since llvm-mca is slow.
func sample(trace []string) (kept []string) {
	const stretches, length = 4, 1500
	if len(trace) <= stretches*length {
		return trace
	}
	for i := range stretches {
		kept = append(kept, trace[i*len(trace)/stretches:][:length]...)
	}
	return kept
}

// cycles is how long llvm-mca's model of a processor takes over a trace.
func cycles(trace []string, cpu string) (float64, error) {
	kept := sample(trace)
	command := exec.Command("llvm-mca-19", "-mtriple=aarch64", "-mcpu="+cpu, "-iterations=1",
		"-all-views=false", "-summary-view")
	command.Stdin = strings.NewReader(strings.Join(kept, "\n"))
	report, err := output(command)
	if err != nil {
		return 0, err
	}
	total := totalCycles.FindStringSubmatch(report)
	if total == nil {
		return 0, errors.New("llvm-mca gave no total")
	}
	count, err := strconv.ParseFloat(total[1], 64)
	return count * float64(len(trace)) / float64(len(kept)), err
}
