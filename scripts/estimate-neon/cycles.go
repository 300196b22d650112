package main

import (
	"errors"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

var totalCycles = regexp.MustCompile(`Total Cycles:\s+(\d+)`)

// sample shortens a long trace to a few stretches, evenly spread, since llvm-mca is slow. A stretch is a sixteenth of
// the batch, and so a whole number of any kernel's rounds. A fixed length would overweigh some of a round's phases.
func sample(trace []string) (kept []string) {
	const parts, enough = 16, 16000
	if len(trace) <= enough {
		return trace
	}
	length := len(trace) / parts
	stretches := max(enough/length, 1)
	for i := range stretches {
		kept = append(kept, trace[(2*i+1)*(len(trace)-length)/(2*stretches):][:length]...)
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
