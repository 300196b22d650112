package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(\.(txt|md))?$`)

// notices gathers the licences of Go and of every package that is linked in for the target.
func (r *release) notices(t target) (file, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}	{{.Dir}}	{{$.Dir}}{{end}}{{end}}`
	packages, err := r.run(t.environment(), "go", "list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return file{}, err
	}
	toolchain, err := r.run(nil, "go", "env", "GOVERSION", "GOROOT")
	if err != nil {
		return file{}, err
	}
	goVersion, goRoot, _ := strings.Cut(strings.TrimSpace(toolchain), "\n")
	texts := map[string][]byte{}
	if err := addLicences(texts, "Go "+goVersion, goRoot, goRoot); err != nil {
		return file{}, err
	}
	for line := range strings.Lines(packages) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) == 3 {
			if err := addLicences(texts, fields[0], fields[1], fields[2]); err != nil {
				return file{}, err
			}
		}
	}
	data := []byte(product + " contains the software below, under the terms that follow each heading.\n")
	for _, title := range slices.Sorted(maps.Keys(texts)) {
		data = fmt.Appendf(data, "\n\n%s\n%s\n\n%s", title, strings.Repeat("=", len(title)), texts[title])
	}
	return file{path: "THIRD-PARTY-NOTICES.txt", data: data}, nil
}

// addLicences adds the licence files from a package's folder up to its module's root, by title.
func addLicences(texts map[string][]byte, module, root, folder string) error {
	found := false
	for ; len(folder) >= len(root); folder = filepath.Dir(folder) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			path := filepath.Join(folder, entry.Name())
			if strings.HasSuffix(filepath.ToSlash(path), "/gofont/ttfs") {
				path = filepath.Join(path, "README") // the Go fonts have their licence there
			} else if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
				continue
			}
			if texts[module+": "+filepath.ToSlash(path[len(root)+1:])], err = os.ReadFile(path); err != nil {
				return err
			}
			found = true
		}
	}
	if !found {
		return fmt.Errorf("%s has no licence file in %s", module, root)
	}
	return nil
}
