package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	allTargets  = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	mainPackage = "./cmd/" + product
)

type target struct{ os, arch string }

func parseTargets(list string) ([]target, error) {
	var targets []target
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(strings.Split(allTargets, ","), name) {
			return nil, fmt.Errorf("%q is not one of %s", name, allTargets)
		}
		system, arch, _ := strings.Cut(name, "/")
		targets = append(targets, target{system, arch})
	}
	return targets, nil
}

// environment pins every setting that would let the builder's own habits into the binary.
func (t target) environment() []string {
	return []string{
		"GOOS=" + t.os, "GOARCH=" + t.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0",
		"GOFLAGS=-mod=readonly", "GOEXPERIMENT=", "GOFIPS140=off", "GOWORK=off",
	}
}

// build compiles the static program.
func (r *release) build(t target) (file, error) {
	name := product
	if t.os == "windows" {
		name += ".exe"
	}
	path := filepath.Join(r.scratch, name)
	linker := "-s -w -buildid= -X main.version=" + r.version
	if _, err := r.run(t.environment(), "go", "build", "-trimpath", "-buildvcs=false", "-ldflags", linker, "-o", path, mainPackage); err != nil {
		return file{}, err
	}
	data, err := os.ReadFile(path)
	return file{path: name, data: data, executable: true}, err
}

// run runs a command in the checkout and returns its standard output.
func (r *release) run(environment []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Dir, command.Env, command.Stderr = r.source, append(os.Environ(), environment...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return string(output), nil
}
