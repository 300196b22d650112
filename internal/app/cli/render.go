package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/job"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format/source"
)

type renderCommand struct {
	options       options.Values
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
	addTimeoutFlag(cmd)
	cmd.Flags().BoolVarP(&r.quiet, "quiet", "q", false, "do not say what was written; warnings are still shown")
	addJobFlags(cmd, &r.options)
	return cmd
}

func (r *renderCommand) run(cmd *cobra.Command, inputs []string) error {
	if err := r.checkInputs(inputs); err != nil {
		return err
	}
	j := job.Job{Inputs: inputs, Options: r.options, Stdin: cmd.InOrStdin(), Context: cmd.Context()}
	plan, err := j.Plan()
	if err != nil {
		return err
	}
	if err := refuseTerminals(cmd, plan.Outputs()); err != nil {
		return err
	}
	report := cmd.OutOrStdout()
	if takesStdout(cmd, plan.Outputs()) {
		if r.asJSON {
			return errors.New("--json and an output cannot both go to standard output")
		}
		report = cmd.ErrOrStderr()
	}
	runner := job.Runner{Team: teamFor(cmd, plan), Stdout: cmd.OutOrStdout()}
	meter := newMeter(cmd.ErrOrStderr(), r.quiet)
	if meter != nil {
		runner.Progress = meter.show
	}
	result, err := runner.Run(plan)
	meter.erase()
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

// checkInputs catches a folder, and an output that was typed where an input goes.
func (r *renderCommand) checkInputs(inputs []string) error {
	last := inputs[len(inputs)-1]
	if info, err := os.Stat(last); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; 'softrender batch' renders each model in one", last)
	}
	if len(inputs) > 1 && !r.options.Has("output") && options.IsPictureName(last) {
		return fmt.Errorf("%s stands among the inputs; to write it, put -o before it", last)
	}
	return nil
}

// printWritten says in one line what a render wrote.
func printWritten(w io.Writer, result *job.Result) error {
	var names []string
	for _, output := range result.Outputs {
		names = append(names, outputName(output))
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
