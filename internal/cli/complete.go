package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/job"
)

var inputExtensions = []string{"obj", "stl", "ply", "off", "gltf", "glb", "3mf", "gz", "yaml", "yml", "json"}

// completeInputs offers meshes and scene files.
func completeInputs(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	extensions := make([]string, 0, 2*len(inputExtensions))
	for _, extension := range inputExtensions {
		extensions = append(extensions, extension, strings.ToUpper(extension))
	}
	return extensions, cobra.ShellCompDirectiveFilterFileExt
}

func completeOption(option *job.Option) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		switch option.Names {
		case job.FilePath:
			return nil, cobra.ShellCompDirectiveDefault
		case job.FolderPath:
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
