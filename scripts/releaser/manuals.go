package main

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"softrender/internal/app/cli"
)

// manuals are the files that are the same for every platform.
type manuals struct{ guide, man, completions tree }

func (r *release) manuals() (m manuals, err error) {
	if m.guide, err = readTree(os.DirFS(r.source), "README.md", "LICENSE*", "docs", "scripts/batch.sbatch"); err != nil {
		return m, err
	}
	root := cli.Root(r.version)
	pages := cli.ManPages(root, r.date)
	for _, name := range slices.Sorted(maps.Keys(pages)) {
		m.man = append(m.man, file{path: name, data: []byte(pages[name])})
	}
	in := func(name string) string { return filepath.Join(r.scratch, name) }
	err = errors.Join(
		root.GenBashCompletionFileV2(in(product+".bash"), true),
		root.GenZshCompletionFile(in("_"+product)),
		root.GenFishCompletionFile(in(product+".fish"), true),
		root.GenPowerShellCompletionFileWithDesc(in(product+".ps1")))
	if err != nil {
		return m, err
	}
	m.completions, err = readTree(os.DirFS(r.scratch), "*")
	return m, err
}
