package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"softrender/internal/app/process"
)

func newVersionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "version",
		Short:             "Print the version, the platform and the kernels in use",
		Example:           "softrender version --json",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			build := struct {
				Version  string `json:"version"`
				Go       string `json:"go"`
				Platform string `json:"platform"`
				Kernels  string `json:"kernels"`
			}{cmd.Root().Version, runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH, process.Kernels().Name}
			if asJSON {
				return printJSON(cmd, build)
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "softrender %s (%s, %s, %s kernels)\n", build.Version, build.Go, build.Platform, build.Kernels)
			return err
		},
	}
	addJSONFlag(cmd, &asJSON)
	return cmd
}

// versionText falls back on what the Go toolchain recorded: a tag, or a date and a commit.
func versionText(linked string) string {
	if linked != "" {
		return linked
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
