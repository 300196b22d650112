package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"softrender/internal/app/batch"
)

type batchCommand struct {
	batchFlags
	resume bool
	report string
}

func newBatchCommand() *cobra.Command {
	var c batchCommand
	cmd := &cobra.Command{
		Use:   "batch INPUT...",
		Short: "Render many inputs, each on its own",
		Long:  batchInputsHelp + "\n\nA bad file fails its own job alone, and the exit status is then 1.",
		Example: `softrender batch models/ -o 'thumbs/{dir}/{name}.png' --size 256
softrender batch 'scans/**/*.ply' -o 'out/{name}-{view}.png' --view front,top
softrender batch jobs.jsonl --resume --timeout 60 --report report.jsonl
softrender batch @files.txt -o out/ --shard 0/4`,
		Args: needInputs,
		RunE: c.run,
	}
	cmd.Flags().BoolVar(&c.resume, "resume", false, "skip a job whose outputs are whole and whose files and options are unchanged")
	cmd.Flags().StringVar(&c.report, "report", "", "write a line of JSON for each job to `FILE`")
	c.add(cmd, "a folder, or a template with {name}, {dir}, {ext}, {view}, {frame} or {image} (default: the working folder)")
	return cmd
}

func (c *batchCommand) run(cmd *cobra.Command, inputs []string) error {
	config := c.configure(cmd, inputs)
	if c.report == "-" {
		return errors.New("--report: name a file; /dev/stdout is standard output")
	} else if c.report != "" {
		config.Reports = []string{c.report}
	}
	rendering, err := batch.NewRendering(cmd.Context(), config, c.resume, buildName(cmd))
	if err != nil {
		return err
	}
	var report *batch.Report
	if c.report != "" {
		if report, err = batch.CreateReport(c.report); err != nil {
			return err
		}
	}
	printWarnings(cmd, rendering.Warnings)
	holdProcessTo(rendering.Batch)
	progress := startProgress(cmd, rendering.Len(), c.quiet)
	summary, err := rendering.Run(cmd.Context(), func(line batch.Line) {
		progress.advance(line)
		if report != nil {
			report.Add(line)
		}
	})
	progress.finish()
	if report != nil {
		err = cmp.Or(err, report.Close())
	}
	if err = cmp.Or(err, c.printSummary(cmd, summary)); err == nil && summary.Failed > 0 {
		return errFound
	}
	return err
}

// buildName tells apart programs that may draw differently. Builds from source share a version,
// so it takes in their commit.
func buildName(cmd *cobra.Command) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return cmd.Root().Version + " " + setting.Value
			}
		}
	}
	return cmd.Root().Version
}

func (c *batchCommand) printSummary(cmd *cobra.Command, s batch.Summary) error {
	if c.asJSON {
		return printJSON(cmd, s)
	}
	undone := s.Jobs - s.OK - s.Skipped - s.Failed
	if c.quiet && s.Failed == 0 && undone == 0 {
		return nil
	}
	text := fmt.Sprintf("%s: %d ok, %d skipped, %d failed in %.2fs", counted(s.Jobs, "job"), s.OK, s.Skipped, s.Failed, s.Seconds)
	if undone > 0 {
		text += fmt.Sprintf("; interrupted with %d to go, which --resume will do", undone)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), text+passedOver(s.PassedOver))
	return err
}
