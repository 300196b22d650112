package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/job"
	"softrender/internal/parallel"
	"softrender/internal/source"
)

type renderCommand struct {
	options       job.Options
	asJSON, quiet bool
}

func newRenderCommand() *cobra.Command {
	var r renderCommand
	cmd := &cobra.Command{
		Use:   "render INPUT... [-o OUT]",
		Short: "Draw meshes or a scene file into a picture",
		Long: "The inputs are drawn together. Each is a mesh, a scene file, or - for standard input. " +
			"With no flags the picture is framed, lit and anti-aliased. Angles are degrees.",
		Example: `softrender render model.glb
softrender render part.stl -o part.jpg --size 1920x1080 --background white --ground
softrender render model.obj --view front,left,top --sheet -o views.png
softrender render model.obj --turntable 36 --size 480 -o spin.apng
softrender render model.obj --eye 2,1,3 --target 0,0,0 --pass depth=depth.npy
softrender render scene.yaml -o 'frames/{frame}.png'`,
		Args:              needInputs,
		ValidArgsFunction: completeInputs,
		RunE:              r.run,
	}
	addJSONFlag(cmd, &r.asJSON)
	cmd.Flags().BoolVarP(&r.quiet, "quiet", "q", false, "do not say what was written; warnings are still shown")
	addJobFlags(cmd, &r.options)
	return cmd
}

func (r *renderCommand) run(cmd *cobra.Command, inputs []string) error {
	if err := r.checkInputs(inputs); err != nil {
		return err
	}
	plan, err := job.Job{Inputs: inputs, Options: r.options, Stdin: cmd.InOrStdin()}.Plan()
	if err != nil {
		return err
	}
	report := cmd.OutOrStdout()
	if output, taken := onStdout(cmd, plan.Outputs()); taken {
		switch {
		case r.asJSON:
			return errors.New("--json and an output cannot both go to standard output")
		case isTerminal(report) && output.Format != job.JSON:
			return errors.New("standard output is a terminal, which cannot show a picture's bytes; redirect it, or name a file with -o")
		}
		report = cmd.ErrOrStderr()
	}
	runner := job.Runner{Pool: parallel.NewPool(cmd.Context(), plan.Threads()), Stdout: cmd.OutOrStdout()}
	result, err := runner.Run(plan)
	if err != nil {
		return err
	}
	printWarnings(cmd, result.Warnings)
	switch {
	case r.asJSON:
		return printJSON(cmd, result)
	case r.quiet:
		return nil
	}
	return printWritten(report, result)
}

// checkInputs catches an output that was typed where an input goes.
func (r *renderCommand) checkInputs(inputs []string) error {
	last := inputs[len(inputs)-1]
	if len(inputs) > 1 && !r.options.Has("output") && job.IsPictureName(last) {
		return fmt.Errorf("%s stands among the inputs; to write it, put -o before it", last)
	}
	return nil
}

// onStdout finds the output that goes to standard output, as - or by a name such as /dev/stdout.
func onStdout(cmd *cobra.Command, outputs []job.Output) (job.Output, bool) {
	i := slices.IndexFunc(outputs, func(output job.Output) bool {
		if output.Path == job.Stdio {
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
	if i < 0 {
		return job.Output{}, false
	}
	return outputs[i], true
}

// printWritten says in one line what a render wrote.
func printWritten(w io.Writer, result *job.Result) error {
	var names []string
	for _, output := range result.Outputs {
		if names = append(names, output.Path); output.Path == job.Stdio {
			names[len(names)-1] = "standard output"
		}
	}
	const mostNames = 4
	files := strings.Join(names, ", ")
	if len(names) > mostNames {
		files = fmt.Sprintf("%s and %d more files", names[0], len(names)-1)
	}
	size := fmt.Sprintf("%dx%d", result.Width, result.Height)
	if result.Pictures > 1 {
		size = fmt.Sprintf("%d pictures of %s", result.Pictures, size)
	}
	if triangles := result.Triangles.Triangles / result.Pictures; triangles > 0 {
		size += ", " + counted(triangles, "triangle")
	}
	_, err := fmt.Fprintf(w, "wrote %s (%s)\n", source.Printable(files), size)
	return err
}
