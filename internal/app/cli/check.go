package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"softrender/internal/app/batch"
	"softrender/internal/app/disk"
	"softrender/internal/app/golden"
	"softrender/internal/mesh/format/source"
)

type checkCommand struct {
	batchFlags
	suite golden.Suite
	junit string
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check INPUT... --golden DIR",
		Short: "Render inputs and compare each picture with its golden",
		Long: batchInputsHelp + `

The exit status is 1 if a golden is different or missing, or an input cannot be rendered. A golden that no input renders is reported as orphaned, and fails only with --strict.`,
		Example: `softrender check models/ --golden golden/ --update      # write the goldens
softrender check models/ --golden golden/
softrender check cases.jsonl --golden golden/ --report report/ --junit junit.xml`,
		Args: needInputs,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.suite.Folder, "golden", "", "the `DIR` that holds the expected pictures")
	flags.BoolVar(&c.suite.Update, "update", false, "write the goldens that are missing or different, and no others")
	flags.StringVar(&c.suite.Gallery.Folder, "report", "", "write an HTML report to `DIR`/index.html")
	flags.StringVar(&c.junit, "junit", "", "write JUnit XML to `FILE`")
	flags.StringArrayVar(&c.suite.Only, "only", nil,
		"check only the golden of this `NAME`, or those that a glob matches; repeatable")
	addToleranceFlags(cmd, &c.suite.Tolerance)
	c.add(cmd, "a template for the goldens' names within their folder (default: as in batch)")
	_ = errors.Join(cmd.MarkFlagDirname("golden"), cmd.MarkFlagDirname("report")) // fails only for an unknown flag
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, inputs []string) error {
	if c.suite.Folder == "" {
		return errors.New("check needs --golden DIR, the folder of expected pictures")
	}
	config := c.configure(cmd, inputs)
	if c.junit == "-" {
		return errors.New("--junit: name a file; /dev/stdout is standard output")
	} else if c.junit != "" {
		config.Reports = []string{c.junit}
	}
	c.suite.Strict = config.Options.IsOn("strict")
	check, err := golden.NewCheck(cmd.Context(), c.suite, config)
	if err != nil {
		return err
	}
	printWarnings(cmd, check.Warnings)
	holdProcessTo(check.Batch)
	progress := startProgress(cmd, check.Len(), c.quiet)
	results, err := check.Run(cmd.Context(), func(v golden.Verdict) {
		status, input := batch.OK, v.Results[0].Input
		if !v.Results.OK() {
			status = batch.Failed
		}
		progress.advance(batch.Line{Input: input, Status: status, Warnings: v.Warnings})
	})
	progress.finish()
	if err != nil {
		return err
	}
	ok := results.OK()
	if err := errors.Join(c.writeReports(results), c.print(cmd, results, ok, check.PassedOver)); err != nil || ok {
		return err
	}
	return errFound
}

func (c *checkCommand) writeReports(results golden.Results) error {
	suite := filepath.ToSlash(filepath.Clean(c.suite.Folder))
	if c.junit != "" {
		if err := disk.Write(c.junit, func(w io.Writer) error { return results.WriteJUnit(w, suite) }); err != nil {
			return err
		}
	}
	if gallery := c.suite.Gallery; gallery.Folder != "" {
		return disk.Write(gallery.Page(), func(w io.Writer) error { return results.WriteHTML(w, suite, gallery) })
	}
	return nil
}

func (c *checkCommand) print(cmd *cobra.Command, results golden.Results, ok bool, unsearched int) error {
	if c.asJSON {
		return printJSON(cmd, struct {
			OK         bool                  `json:"ok"`
			Counts     map[golden.Status]int `json:"counts"`
			Results    golden.Results        `json:"results"`
			PassedOver int                   `json:"passed_over,omitempty"`
		}{ok, results.Counts(), append(golden.Results{}, results...), unsearched})
	}
	w := cmd.OutOrStdout()
	for _, r := range results {
		if r.Status == golden.Passed || (c.quiet && (r.Status == golden.New || r.Status == golden.Updated)) {
			continue
		}
		look, line := yellow, r.Name
		if r.Fails() {
			look = red
		}
		if r.Message != "" {
			line += ": " + r.Message
		}
		fmt.Fprintln(w, look.on(w, fmt.Sprintf("%-9s", r.Status)), source.Printable(line))
	}
	if c.quiet && ok {
		return nil
	}
	summary := results.Summary() + passedOver(unsearched)
	if c.suite.Gallery.Folder != "" {
		summary += "; the report is " + source.Printable(c.suite.Gallery.Page())
	}
	_, err := fmt.Fprintln(w, summary)
	return err
}
