package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"softrender/internal/cli"
)

// manuals are the files that are the same for every platform.
type manuals struct{ guide, man, completions tree }

func (r *release) manuals() (m manuals, err error) {
	if m.guide, err = readTree(os.DirFS(r.source), "README.md", "LICENSE*", "docs", "scripts/batch.sbatch"); err != nil {
		return m, err
	}
	root := cli.Root(r.version)
	header := &doc.GenManHeader{Section: "1", Date: &r.date, Source: product + " " + r.version, Manual: "User Commands"}
	in := func(name string) string { return filepath.Join(r.scratch, name) }
	err = errors.Join(
		root.GenBashCompletionFileV2(in(product+".bash"), true),
		root.GenZshCompletionFile(in("_"+product)),
		root.GenFishCompletionFile(in(product+".fish"), true),
		root.GenPowerShellCompletionFileWithDesc(in(product+".ps1")))
	if err != nil {
		return m, err
	}
	if m.completions, err = readTree(os.DirFS(r.scratch), "*"); err != nil {
		return m, err
	}
	keepAsText(root)
	if err := doc.GenManTree(root, header, r.scratch); err != nil {
		return m, err
	}
	m.man, err = readTree(os.DirFS(r.scratch), "*.1")
	return m, err
}

// keepAsText escapes help that the man page generator would take for Markdown.
func keepAsText(cmd *cobra.Command) {
	cmd.Long = strings.NewReplacer("*", `\*`, "_", `\_`, "<", `\<`).Replace(cmd.Long)
	for _, sub := range cmd.Commands() {
		keepAsText(sub)
	}
}
