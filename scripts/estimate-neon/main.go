// Command estimate-neon estimates how much faster the NEON kernels are than their portable twins, without an ARM
// processor. It needs qemu-aarch64 (Debian's qemu-user) and llvm-19. From the project's root:
//
//	go run ./scripts/estimate-neon [-cpus LIST] [PATTERN]
//
// It runs BenchmarkKernels for arm64 under qemu, records the instructions that each kernel executes, and has llvm-mca
// count their cycles on its models of several processors. Those models know no cache misses or mispredicted branches.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

func main() {
	log.SetFlags(0)
	cpus := flag.String("cpus", "neoverse-n1,neoverse-v2,apple-m1", "llvm-mca's names for the models")
	flag.Parse()
	if err := estimate(strings.Split(*cpus, ","), cmp.Or(flag.Arg(0), ".")); err != nil {
		log.Fatal("estimate-neon: ", err)
	}
}

func estimate(cpus []string, pattern string) error {
	folder, err := os.MkdirTemp("", "estimate-neon")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "kernel.test")
	build := exec.Command("go", "test", "-c", "-o", binary, "./internal/kernel")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	if _, err := output(build); err != nil {
		return err
	}
	code, err := readKernels(binary)
	if err != nil {
		return err
	}
	var names []string
	var neon, portable map[string][]string
	err = both(
		func() (err error) {
			names, neon, err = trace(binary, code, "neon", pattern)
			return err
		},
		func() (err error) {
			_, portable, err = trace(binary, code, "portable", pattern)
			return err
		})
	if err != nil {
		return err
	}
	fmt.Printf("%-24s", "speed (cycles)")
	for _, cpu := range cpus {
		fmt.Printf("%16s", cpu)
	}
	fmt.Println()
	for _, name := range names {
		if err := printRow(name, cpus, neon[name], portable[name]); err != nil {
			return err
		}
	}
	return nil
}

// printRow gives NEON's speed as a multiple of the portable code's, and its cycles for the whole benchmark.
func printRow(kernel string, cpus, neon, portable []string) error {
	fmt.Printf("%-24s", kernel)
	for _, cpu := range cpus {
		var fast, slow float64
		err := both(
			func() (err error) {
				fast, err = cycles(neon, cpu)
				return err
			},
			func() (err error) {
				slow, err = cycles(portable, cpu)
				return err
			})
		if err != nil {
			return err
		}
		fmt.Printf("%8.2f%8s", slow/fast, fmt.Sprintf("(%.0f)", fast))
	}
	fmt.Println()
	return nil
}

// both runs two jobs at once.
func both(first, second func() error) error {
	var other sync.WaitGroup
	var firstErr error
	other.Go(func() { firstErr = first() })
	secondErr := second()
	other.Wait()
	return errors.Join(firstErr, secondErr)
}

func output(command *exec.Cmd) (string, error) {
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command.Args[0], err, &complaints)
	}
	return string(out), nil
}
