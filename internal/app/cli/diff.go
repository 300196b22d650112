package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/disk"
	"softrender/internal/app/golden"
	"softrender/internal/app/options"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/compare"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

type diffFlags struct {
	output        string
	tolerance     compare.Tolerance
	asJSON, quiet bool
	noClobber     bool
}

func newDiffCommand() *cobra.Command {
	var flags diffFlags
	cmd := &cobra.Command{
		Use:   "diff EXPECTED.png ACTUAL.png",
		Short: "Compare two pictures pixel by pixel",
		Long: "Takes PNG, JPEG, APNG, GIF and NPY files. The comparison is exact by default and counts alpha. " +
			`Different sizes are a difference. Either picture may be - for standard input.

The exit status is 0 if the pictures match and 1 if they do not.`,
		Example: `softrender diff old.png new.png -o changes.png
softrender diff old.png new.png --tolerance 2 --max-pixels 0.1%
softrender render model.obj -o - | softrender diff old.png - --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("diff needs two pictures, and was given %d; see '%s --help'", len(args), cmd.CommandPath())
			}
			return needInputs(cmd, args)
		},
		ValidArgsFunction: cobra.FixedCompletions([]cobra.Completion{"png", "PNG", "jpg", "jpeg", "apng", "gif", "npy"},
			cobra.ShellCompDirectiveFilterFileExt),
		RunE: flags.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "write a picture of the differences to this PNG `FILE`")
	cmd.Flags().BoolVar(&flags.noClobber, "no-clobber", false, "never replace a file that exists")
	addToleranceFlags(cmd, &flags.tolerance)
	addJSONFlag(cmd, &flags.asJSON)
	cmd.Flags().BoolVarP(&flags.quiet, "quiet", "q", false, "give only the exit status")
	return cmd
}

func addToleranceFlags(cmd *cobra.Command, tolerance *compare.Tolerance) {
	cmd.Flags().Var(&tolerance.Levels, "tolerance", "a pixel is the same unless a channel differs by more than this, out of 255")
	cmd.Flags().Var(&tolerance.Pixels, "max-pixels", "how many pixels may differ, as a number or a percentage")
}

func (f *diffFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.checkOutput(cmd, paths); err != nil {
		return err
	}
	difference, err := f.compare(cmd, paths)
	if err != nil {
		return err
	}
	summary := cmd.OutOrStdout()
	if f.output != "" {
		picture := compare.Highlight(difference.Expected, difference.Actual, f.tolerance.Levels)
		write := func(w io.Writer) error { return imagefile.WritePNG(w, picture, parallel.NewTeam(cmd.Context(), 0)) }
		if f.output == options.Stdio {
			summary, err = cmd.ErrOrStderr(), write(cmd.OutOrStdout())
		} else {
			err = disk.Write(f.output, write)
		}
	}
	switch {
	case err != nil:
	case f.asJSON:
		err = printJSON(cmd, difference)
	case !f.quiet:
		_, err = fmt.Fprintln(summary, difference)
	}
	if err == nil && !difference.Match {
		return errFound
	}
	return err
}

func (f *diffFlags) checkOutput(cmd *cobra.Command, paths []string) error {
	switch extension := filepath.Ext(f.output); {
	case f.output == "":
	case f.output == options.Stdio && f.asJSON:
		return errors.New("--output - and --json cannot share standard output")
	case f.output == options.Stdio:
		if isTerminal(cmd.OutOrStdout()) {
			return errors.New("--output: standard output is a terminal, which cannot show a PNG")
		}
	case extension != "" && !strings.EqualFold(extension, ".png"):
		return fmt.Errorf("--output: %q does not end in .png", f.output)
	case disk.FilesAt(paths).Has(f.output):
		return fmt.Errorf("--output: %s is one of the pictures to compare", f.output)
	case f.noClobber:
		return disk.CheckAbsent(f.output)
	}
	return nil
}

func (f *diffFlags) compare(cmd *cobra.Command, paths []string) (c golden.Comparison, err error) {
	loader := disk.NewLoader(disk.Options{Stdin: cmd.InOrStdin()})
	defer loader.Close()
	var (
		files    [2]*source.File
		contents [2][]byte
	)
	for i, path := range paths {
		if files[i], err = loader.Open(path); err != nil {
			return c, err
		}
		if contents[i], err = files[i].Bytes(); err != nil {
			return c, err
		}
	}
	c, err = golden.Compare(contents[0], contents[1], f.tolerance)
	if unreadable, ok := errors.AsType[*golden.UnreadableError](err); ok {
		err = files[unreadable.Side].Errorf(0, "%w", unreadable.Cause)
	}
	return c, err
}
