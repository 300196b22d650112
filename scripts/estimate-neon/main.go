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
	err = together(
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
		fmt.Printf("%17s", cpu)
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
	fast, slow := make([]float64, len(cpus)), make([]float64, len(cpus))
	var jobs []func() error
	for i, cpu := range cpus {
		jobs = append(jobs,
			func() (err error) {
				fast[i], err = cycles(neon, cpu)
				return err
			},
			func() (err error) {
				slow[i], err = cycles(portable, cpu)
				return err
			})
	}
	if err := together(jobs...); err != nil {
		return err
	}
	fmt.Printf("%-24s", kernel)
	for i := range cpus {
		fmt.Printf("%8.2f%9s", slow[i]/fast[i], fmt.Sprintf("(%.0f)", fast[i]))
	}
	fmt.Println()
	return nil
}

// together runs jobs at once.
func together(jobs ...func() error) error {
	var running sync.WaitGroup
	errs := make([]error, len(jobs))
	for i, job := range jobs {
		running.Go(func() { errs[i] = job() })
	}
	running.Wait()
	return errors.Join(errs...)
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
