package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"softrender/internal/job"
	"softrender/internal/literal"
)

// Root returns the tree of commands. An empty version means the build's own.
func Root(version string) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "softrender",
		Short: "Draw meshes into pictures on the CPU, with the same pixels on every machine",
		Long: `Reads OBJ, STL, PLY, OFF, glTF, GLB and 3MF, and scene files in YAML or JSON.

The exit status is 0 when done, 1 when a difference was found or some jobs failed, and 2 for wrong usage or an unusable input.`,
		Example: `softrender render model.glb                            # writes model.png
softrender render part.stl --turntable 36 -o spin.gif
softrender info model.obj                              # counts, size, materials, warnings
softrender batch models/ -o 'thumbs/{name}.png' --size 256
softrender check models/ --golden golden/              # a regression test for CI`,
		Version:           versionText(version),
		Args:              cobra.ArbitraryArgs,
		RunE:              runRoot,
		ValidArgsFunction: cobra.NoFileCompletions,
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
		// An unknown command is the likelier mistake, and runRoot names it.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	root.SetVersionTemplate("softrender {{.Version}}\n")
	root.SetHelpFunc(printHelp)
	root.SetHelpCommand(newHelpCommand())
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		newInfoCommand(),
		newExplainCommand(),
		newVersionCommand(),
	)
	return root
}

func runRoot(root *cobra.Command, args []string) error {
	if len(args) > 0 {
		return unknownCommand(root, args[0])
	}
	root.SetOut(root.ErrOrStderr())
	printHelp(root, nil)
	return errors.New("name a command")
}

func unknownCommand(root *cobra.Command, word string) error {
	var names []string
	for _, command := range root.Commands() {
		if !command.Hidden {
			names = append(names, command.Name())
		}
	}
	advice := literal.DidYouMean(word, names)
	if _, err := os.Stat(word); advice == "" && err == nil {
		advice = fmt.Sprintf("; to draw it, run 'softrender render %s'", word)
	} else if advice == "" {
		advice = "; 'softrender --help' lists them"
	}
	return fmt.Errorf("unknown command %q%s", word, advice)
}

// needInputs accepts one or more arguments, of which at most one is standard input.
func needInputs(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs an input; see '%s --help'", cmd.Name(), cmd.CommandPath())
	}
	if i := slices.Index(args, job.Stdio); i >= 0 && slices.Contains(args[i+1:], job.Stdio) {
		return errors.New("standard input can be read only once")
	}
	return nil
}
