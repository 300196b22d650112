package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/options"
	"softrender/internal/app/scene"
	"softrender/internal/mesh/format"
)

// addCompletionCommand adds cobra's own, which left to itself takes an unknown shell for success.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	completion := root.Commands()[len(root.Commands())-1]
	completion.Short, completion.Long = "Print the completion script for bash, zsh, fish or PowerShell", ""
	completion.Example = "source <(softrender completion bash)"
	completion.Args, completion.RunE = cobra.ArbitraryArgs, needCommand
}

// completeInputs offers meshes and scene files.
func completeInputs(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var extensions []string
	for _, extension := range slices.Concat(format.Extensions(), scene.Extensions(), []string{".gz"}) {
		extensions = append(extensions, extension[1:], strings.ToUpper(extension[1:]))
	}
	return extensions, cobra.ShellCompDirectiveFilterFileExt
}

func completeOption(option *options.Option) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		switch option.Names {
		case options.FilePath:
			return nil, cobra.ShellCompDirectiveDefault
		case options.FolderPath:
			return nil, cobra.ShellCompDirectiveFilterDirs
		}
		// In a list such as front,top it is the last item that is completed.
		done := ""
		if strings.HasSuffix(option.Form, "...]") {
			done = typed[:strings.LastIndex(typed, ",")+1]
		}
		var offers []cobra.Completion
		directive := cobra.ShellCompDirectiveNoFileComp
		for _, choice := range option.Choices {
			if !strings.HasPrefix(done+choice, typed) {
				continue
			}
			offers = append(offers, done+choice)
			if strings.HasSuffix(choice, "=") || strings.HasSuffix(choice, ":") {
				directive |= cobra.ShellCompDirectiveNoSpace
			}
		}
		return offers, directive
	}
}
