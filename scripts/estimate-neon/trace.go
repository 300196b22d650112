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
	command := exec.Command(qemu, "-d", "exec,nochain", "-dfilter", strings.Join(c.ranges, ","), binary,
		"-test.run=^$", "-test.bench=^BenchmarkKernels$/"+set+"/"+pattern, "-test.benchtime=1x", "-test.cpu=1")
	// A signal would make qemu log a block twice, and collecting garbage is slow under it.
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

// markedParts reads qemu's log, which has a line for each block that runs:
// "Trace 0: HOST [BASE/ADDRESS/FLAGS/FLAGS] SYMBOL".
func (c *code) markedParts(log io.Reader) (parts [][]string) {
	timed, previous := false, uint64(0)
	for lines := bufio.NewScanner(log); lines.Scan(); {
		fields := strings.SplitN(lines.Text(), "/", 3)
		if len(fields) < 3 {
			continue
		}
		address, _ := strconv.ParseUint(fields[1], 16, 64)
		if timed && previous != c.mark {
			parts[len(parts)-1] = append(parts[len(parts)-1], c.block(previous, address)...)
		}
		if previous = address; address == c.mark {
			if timed = !timed; timed {
				parts = append(parts, nil)
			}
		}
	}
	return parts
}
