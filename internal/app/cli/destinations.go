package cli

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"softrender/internal/app/job"
	"softrender/internal/app/options"
)

// takesStdout reports whether an output goes to standard output, as - or by a name such as /dev/stdout.
func takesStdout(cmd *cobra.Command, outputs []job.Output) bool {
	return slices.ContainsFunc(outputs, func(output job.Output) bool {
		if output.Path == options.Stdio {
			return true
		}
		stdout, isFile := cmd.OutOrStdout().(*os.File)
		named, err := os.Stat(output.Path)
		if !isFile || err != nil || output.Path == os.DevNull {
			return false
		}
		open, err := stdout.Stat()
		return err == nil && os.SameFile(named, open)
	})
}

// refuseTerminals keeps a picture's bytes off a terminal, by whatever name it goes.
func refuseTerminals(cmd *cobra.Command, outputs []job.Output) error {
	for _, output := range outputs {
		if output.Format != job.JSON && leadsToTerminal(cmd, output.Path) {
			return fmt.Errorf("%s is a terminal, which cannot show a picture's bytes; redirect it, or name a file with -o", outputName(output))
		}
	}
	return nil
}

func leadsToTerminal(cmd *cobra.Command, path string) bool {
	if path == options.Stdio {
		return isTerminal(cmd.OutOrStdout())
	}
	if info, err := os.Stat(path); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false
	}
	defer device.Close()
	return isTerminal(device)
}

func outputName(output job.Output) string {
	if output.Path == options.Stdio {
		return "standard output"
	}
	return output.Path
}
