package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format"
)

//go:generate go test -run TestReferenceIsCurrent -update

type command struct {
	name  string
	build func() *cobra.Command
}

// allCommands is in the order that help shows.
var allCommands = []command{
	{"render", newRenderCommand},
	{"info", newInfoCommand},
	{"explain", newExplainCommand},
	{"batch", newBatchCommand},
	{"diff", newDiffCommand},
	{"check", newCheckCommand},
	{"serve", newServeCommand},
	{"bench", newBenchCommand},
	{"version", newVersionCommand},
}

// Root returns the tree of commands. An empty version means the build's own.
func Root(version string) *cobra.Command {
	root := newRoot(version, allCommands)
	addCompletionCommand(root)
	return root
}

// rootFor builds only the command that args start with, because all their flags are a fifth of start-up.
func rootFor(version string, args []string) *cobra.Command {
	if len(args) > 0 {
		if i := commandIndex(args[0]); i >= 0 {
			return newRoot(version, allCommands[i:i+1])
		}
	}
	return Root(version)
}

func commandIndex(name string) int {
	return slices.IndexFunc(allCommands, func(c command) bool { return c.name == name })
}

// commandFirst moves the command before any flags that precede it, as in softrender -q render.
func commandFirst(args []string) []string {
	i := slices.IndexFunc(args, func(arg string) bool { return commandIndex(arg) >= 0 })
	if i <= 0 || !strings.HasPrefix(args[0], "-") {
		return args
	}
	return slices.Concat(args[i:i+1], args[:i], args[i+1:])
}

func newRoot(version string, commands []command) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "softrender",
		Short: "Draw meshes into pictures on the CPU, with the same pixels on every machine",
		Long: "Reads " + format.Titles("and") + `, and scene files in YAML or JSON.

The exit status is 0 when done, 1 when a difference was found or some jobs failed, and 2 for wrong usage or an unusable input.`,
		Example: `softrender render model.glb                            # writes model.png
softrender render part.stl --turntable 36 -o spin.gif
softrender info model.obj                              # counts, size, materials, warnings
softrender batch models/ -o 'thumbs/{name}.png' --size 256
softrender check models/ --golden golden/              # a regression test for CI`,
		Version:           versionText(version),
		Args:              cobra.ArbitraryArgs,
		RunE:              needCommand,
		PersistentPreRun:  warnOfRepeats,
		ValidArgsFunction: cobra.NoFileCompletions,
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
	}
	root.SetVersionTemplate("softrender {{.Version}}\n")
	root.SetHelpFunc(printHelp)
	root.SetHelpCommand(newHelpCommand())
	root.SetFlagErrorFunc(explainFlagError)
	for _, command := range commands {
		root.AddCommand(watchRepeats(command.build()))
	}
	return root
}

// needCommand runs for a command that has only subcommands, when none of them was named.
func needCommand(parent *cobra.Command, args []string) error {
	if len(args) > 0 {
		return unknownCommand(parent, args[0])
	}
	parent.SetOut(parent.ErrOrStderr())
	printHelp(parent, nil)
	return errors.New("name a command")
}

func unknownCommand(parent *cobra.Command, word string) error {
	advice := literal.DidYouMean(word, commandNames(parent))
	if info, err := os.Stat(word); err == nil && !info.IsDir() {
		advice = fmt.Sprintf("; to draw it, run 'softrender render %s'", word)
	} else if advice == "" {
		advice = fmt.Sprintf("; '%s --help' lists them", parent.CommandPath())
	}
	return fmt.Errorf("unknown command %q%s", word, advice)
}

// needInputs accepts one or more arguments, of which at most one is standard input.
func needInputs(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs an input; see '%s --help'", cmd.Name(), cmd.CommandPath())
	}
	if slices.Contains(args, "") {
		return errors.New("an input's name is empty")
	}
	if i := slices.Index(args, options.Stdio); i >= 0 && slices.Contains(args[i+1:], options.Stdio) {
		return errors.New("standard input can be read only once")
	}
	return nil
}
