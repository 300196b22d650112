package main

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

var benchmarkResult = regexp.MustCompile(`(?m)^BenchmarkKernels/\w+/(\S+)\s+1\s`)

// trace runs each of a kernel set's benchmarks that matches pattern once, and returns the instructions of
// its timed part.
func trace(binary string, c *code, set, pattern string) (names []string, traces map[string][]string, err error) {
	const qemu = "qemu-aarch64"
	oneByOne := "-singlestep"
	if help, _ := exec.Command(qemu, "-h").Output(); strings.Contains(string(help), "-one-insn-per-tb") {
		oneByOne = "-one-insn-per-tb" // its name since qemu 8.1
	}
	command := exec.Command(qemu, oneByOne, "-d", "exec,nochain", "-dfilter", strings.Join(c.ranges, ","), binary,
		"-test.run=^$", "-test.bench=^BenchmarkKernels$/"+set+"/"+pattern, "-test.benchtime=1x", "-test.cpu=1")
	// A signal would make qemu log an instruction twice, and collecting garbage is slow under it.
	command.Env = append(command.Environ(), "GODEBUG=asyncpreemptoff=1", "GOGC=off")
	var results strings.Builder
	command.Stdout = &results
	logged, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, nil, err
	}
	parts := c.markedParts(logged)
	if err := command.Wait(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w\n%s", qemu, err, &results)
	}
	finished := benchmarkResult.FindAllStringSubmatch(results.String(), -1)
	if len(finished) == 0 || len(finished) != len(parts) {
		return nil, nil, fmt.Errorf("%d benchmarks match %q, and left %d traces", len(finished), pattern, len(parts))
	}
	traces = map[string][]string{}
	for i, result := range finished {
		names, traces[result[1]] = append(names, result[1]), parts[i]
	}
	return names, traces, nil
}

// markedParts reads qemu's log, whose lines are "Trace 0: HOST [BASE/ADDRESS/FLAGS/FLAGS] SYMBOL".
func (c *code) markedParts(log io.Reader) (parts [][]string) {
	timed := false
	for lines := bufio.NewScanner(log); lines.Scan(); {
		fields := strings.SplitN(lines.Text(), "/", 3)
		if len(fields) < 3 {
			continue
		}
		switch address, _ := strconv.ParseUint(fields[1], 16, 64); {
		case address == c.mark:
			if timed = !timed; timed {
				parts = append(parts, nil)
			}
		case timed:
			parts[len(parts)-1] = append(parts[len(parts)-1], c.instructions[address])
		}
	}
	return parts
}
