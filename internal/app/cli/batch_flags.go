package cli

import (
	"errors"
	"runtime"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"softrender/internal/app/batch"
	"softrender/internal/app/literal"
	"softrender/internal/app/options"
)

const batchInputsHelp = `An input is a mesh or scene file, a folder (searched recursively), a quoted glob, @LIST with one path a line, or a .jsonl file with one job a line:
{"input": "a.obj", "output": "a.png", "size": "256", "view": "top"}
A job line takes any render flag as a key, and its paths start from its own file. Each model in a zip archive is a job.`

// batchFlags are the flags that batch and check share.
type batchFlags struct {
	config        batch.Config
	asJSON, quiet bool
}

// add gives cmd the shared flags, after its own. outputHelp says what the command does with --output.
func (f *batchFlags) add(cmd *cobra.Command, outputHelp string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.config.Formats, "formats", "the kinds of file that a search takes, such as fbx,usd or default,zip "+
		"(default: obj, stl, ply, off, gltf, glb, 3mf and scene)")
	// This fails only for an unknown flag.
	_ = cmd.RegisterFlagCompletionFunc("formats", completeOption(&options.Option{Form: "NAME[,...]", Choices: batch.FormatNames()}))
	flags.Var(&f.config.Shard, "shard", "do only part I of N, counting from 0")
	flags.Var((*durationFlag)(&f.config.Timeout), "timeout", "fail a job that takes longer than this: seconds, or a form such as 90s or 5m")
	flags.Var((*bytesFlag)(&f.config.Memory), "memory", "overlap jobs only within this budget, such as 4GiB (default: half of the usable memory)")
	addJSONFlag(cmd, &f.asJSON)
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only failures and warnings")
	addJobFlags(cmd, &f.config.Options)
	flags.Lookup("output").Usage = outputHelp
}

// configure completes the batch's description.
func (f *batchFlags) configure(cmd *cobra.Command, inputs []string) batch.Config {
	f.config.Inputs, f.config.Stdin = inputs, cmd.InOrStdin()
	return f.config
}

// passedOver is what a summary says of the files that a search left out.
func passedOver(files int) string {
	if files == 0 {
		return ""
	}
	return "; " + counted(files, "file") + " passed over, which --formats all would take"
}

// holdProcessTo makes the Go runtime keep to a batch's threads, and collect garbage before it
// outgrows the budget.
func holdProcessTo(b *batch.Batch) {
	runtime.GOMAXPROCS(min(b.Threads(), runtime.GOMAXPROCS(0)))
	debug.SetMemoryLimit(min(b.Budget(), debug.SetMemoryLimit(-1)))
}

// durationFlag is a length of time, in which a bare number counts seconds.
type durationFlag time.Duration

func (d *durationFlag) Set(text string) error {
	if seconds, err := literal.Number(text); err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	parsed, err := time.ParseDuration(text)
	if err != nil || parsed < 0 {
		return errors.New("want a number of seconds, or a form such as 500ms, 90s or 5m")
	}
	*d = durationFlag(parsed)
	return nil
}

func (d *durationFlag) String() string { return time.Duration(*d).String() }

func (*durationFlag) Type() string { return "TIME" }

// bytesFlag is an amount of memory.
type bytesFlag int64

func (b *bytesFlag) Set(text string) error {
	const least = 16 << 20
	n, err := literal.Amount(text)
	if err == nil && n < least {
		return errors.New("want at least 16MiB; give a unit, as in 512MiB or 4GiB")
	}
	*b = bytesFlag(n)
	return err
}

func (b *bytesFlag) String() string { return strconv.FormatInt(int64(*b), 10) }

func (*bytesFlag) Type() string { return "BYTES" }
