// Package batch runs many jobs: it finds them, refuses those that would collide, overlaps the
// rest within a memory budget, keeps each one's failure to itself, and can resume.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"

	"softrender/internal/app/disk"
	"softrender/internal/app/job"
	"softrender/internal/app/options"
)

// Config describes a batch.
type Config struct {
	// Inputs are files, folders, globs, @LISTs and job lists.
	Inputs []string
	// Formats says which files a search of a folder or a glob takes.
	Formats Formats
	// Stdin is what the list @- reads.
	Stdin io.Reader
	// Options apply to every job. A job line's own replace them.
	Options options.Values
	Shard   Shard
	// Timeout bounds each job's render; zero means no bound.
	Timeout time.Duration
	// Memory is the budget in bytes for the jobs that run at once; zero means half of what is usable.
	Memory int64

	// Folder takes the pictures that no option names; empty means the working folder.
	Folder string
	// Place, if set, gives the path that each output is to have.
	Place func(job.Output) (string, error)
	// Reports are the files that the caller will write, which must be no job's input or output.
	Reports []string
	// Planned, if set, is shown the outputs of every job of every shard before any work starts.
	Planned func(outputs []job.Output)
	// Wanted, if set, picks the jobs to run by their outputs. What the others read is still spared.
	Wanted func(outputs []job.Output) bool
}

// Batch is a set of jobs that can run together.
type Batch struct {
	// Warnings are about the finding of the jobs, and not about any one of them.
	Warnings []string
	// PassedOver counts the files that a search would have taken with more Formats.
	PassedOver int

	config Config
	// entries are the shard's jobs.
	entries []entry
	guard   *guard
	owners  owners
	// memory holds the bytes of the budget that no running job has reserved.
	memory *semaphore.Weighted
	// run is the renderer, for which tests put in one that hangs or panics.
	run func(*job.Runner, *job.Plan) (*job.Result, error)
}

// New finds and plans the jobs, and writes nothing. It fails if the inputs cannot be listed,
// if two outputs collide, or if no job at all can be planned.
func New(ctx context.Context, config Config) (*Batch, error) {
	if config.Options.Text("output") == options.Stdio {
		return nil, errors.New("--output: many pictures cannot go to standard output; give a template such as 'out/{name}.png'")
	}
	found := collector{stdin: config.Stdin, formats: config.Formats}
	for _, argument := range config.Inputs {
		if err := found.addArgument(argument); err != nil {
			return nil, err
		}
	}
	if found.spreadArchives(config.Options); len(found.entries) == 0 {
		return nil, found.passed.explain(fmt.Errorf("there is no job in %s", cmp.Or(strings.Join(found.lists, ", "), "the inputs")))
	}
	b := &Batch{config: config, entries: found.entries, owners: newOwners(), run: (*job.Runner).Run}
	b.Warnings = slices.Concat(found.warnings, found.passed.warnings())
	b.PassedOver = found.passed.unsearched.total()
	b.memory = semaphore.NewWeighted(b.Budget())
	b.guard = &guard{entries: found.entries, named: disk.FilesAt(found.lists)}
	if err := b.checkPaths(ctx, found.lists); err != nil {
		return nil, err
	}
	if err := b.checkReports(ctx); err != nil {
		return nil, err
	}
	if config.Shard != (Shard{}) || config.Wanted != nil {
		b.entries = slices.DeleteFunc(slices.Clone(b.entries), func(e entry) bool {
			return !b.wants(ctx, e) || !config.Shard.Holds(e.shardName())
		})
	}
	return b, nil
}

func (b *Batch) wants(ctx context.Context, e entry) bool {
	if b.config.Wanted == nil {
		return true
	}
	plan, err := b.plan(ctx, e)
	return err == nil && b.config.Wanted(plan.Outputs())
}

// Len is the number of jobs in the batch's shard.
func (b *Batch) Len() int { return len(b.entries) }

// plan is called once before the work and once for it, so that no plan need be kept.
func (b *Batch) plan(ctx context.Context, e entry) (plan *job.Plan, err error) {
	defer catchPanic(&err)
	if err := checkRegular(e.input); err != nil {
		return nil, err
	}
	options := b.config.Options
	if err := options.Set("output", b.template(e)); err != nil {
		return nil, err
	}
	if e.line != nil {
		_, own, err := e.line.parse()
		if err != nil {
			return nil, err
		}
		if err := own.Check(); err != nil {
			return nil, lineError(e.line.origin, err)
		}
		if options.IsOn("untrusted") {
			if err := checkUntrusted(own); err != nil {
				return nil, err
			}
		}
		options = own.Over(options)
		if b.config.Options.IsOn("no-clobber") {
			_ = options.Set("no-clobber", "true") // a line cannot lift it; this value cannot fail
		}
	}
	ctx, cancel := WithTimeout(ctx, b.config.Timeout)
	defer cancel()
	j := job.Job{Inputs: []string{e.input}, Options: options, Dir: e.dir, Searched: e.searched, Context: ctx}
	if e.member != nil {
		if err := j.Options.Set("member", e.member.path); err != nil {
			return nil, err
		}
		j.MemberLabel = e.member.label
	}
	plan, err = j.Plan()
	if err != nil || b.config.Place == nil {
		return plan, err
	}
	return plan.Relocated(b.config.Place)
}

// template gives the output option for an entry. Where the user gave only a folder, the files get
// their usual names, and those found by a search keep their tree.
func (b *Batch) template(e entry) string {
	text := b.config.Options.Text("output")
	switch {
	case text == "":
		text = options.EscapeTemplate(filepath.Clean(b.config.Folder))
	case !isFolder(text):
		return text
	}
	if e.searched && !strings.Contains(strings.ToLower(text), "{dir}") {
		text += "/{dir}"
	}
	return text + "/"
}

// isFolder takes a name with neither an extension nor a field for a folder, whether or not it
// exists yet: as a file it could serve only one job.
func isFolder(template string) bool {
	if info, err := os.Stat(template); err == nil {
		return info.IsDir()
	}
	return os.IsPathSeparator(template[len(template)-1]) || !strings.ContainsAny(filepath.Base(template), ".{")
}

// catchPanic, when deferred, turns a panic into an error.
func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %q; please report it with this input", fmt.Sprint(cause))
	}
}
