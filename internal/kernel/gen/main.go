// Command gen describes the kernels, and writes their assembly and portable twins.
// Run it through go generate in the folder above.
package main

import (
	"bytes"
	"log"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/lanes"
)

// description is one kernel.
type description struct {
	name, doc string
	capacity  int
	describe  func(k *lanes.Kernel)
}

func (d description) graph() *graph.Kernel { return lanes.Describe(d.name, d.capacity, d.describe) }

// function is the kernel's name on a target.
func (d description) function(target string) string {
	return strings.ToLower(d.name[:1]) + d.name[1:] + target
}

// file is the kernels of one description file.
type file struct {
	name    string
	kernels []description
}

// output makes the text of one generated file.
type output func() ([]byte, error)

// outputs returns every generated file, by name.
func outputs() map[string]output {
	all := map[string]output{"generated.go": portableIndex}
	for _, f := range files {
		all["generated_"+f.name+".go"] = f.portableSource
	}
	for _, arch := range architectures {
		all["generated_"+arch.name+".go"] = arch.index
		all["generated_"+arch.name+".s"] = arch.routines
		for _, f := range files {
			stem := "generated_" + f.name + "_" + arch.name
			all[stem+".go"] = func() ([]byte, error) { return arch.declarations(f) }
			all[stem+".s"] = func() ([]byte, error) { return arch.assemble(f) }
		}
	}
	return all
}

func main() {
	all := outputs()
	var writers sync.WaitGroup
	for name, source := range all {
		writers.Go(func() {
			if err := update(filepath.Join("..", name), source); err != nil {
				log.Fatalf("%s: %v", name, err)
			}
		})
	}
	writers.Wait()
	if err := removeStale(all); err != nil {
		log.Fatal(err)
	}
}

// update leaves a file alone if it is current.
func update(path string, source output) error {
	text, err := source()
	if err != nil {
		return err
	}
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, text) {
		return nil
	}
	return os.WriteFile(path, text, 0o666)
}

// removeStale removes what was generated from description files that have gone.
func removeStale(current map[string]output) error {
	paths, err := filepath.Glob("../generated_*")
	for _, path := range paths {
		if err == nil && current[filepath.Base(path)] == nil {
			err = os.Remove(path)
		}
	}
	return err
}
