package batch

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"sync"

	"softrender/internal/app/disk"
	"softrender/internal/app/job"
	"softrender/internal/app/options"
)

// guard knows the files that the jobs of all shards read.
//
// Side files show only once a mesh is loaded, and loading every mesh twice is dear. So that is put off until a
// file that exists is about to change, which a first run, a resumed one and an unchanged one never come to.
type guard struct {
	// entries are the jobs of all shards.
	entries []entry
	// named holds the files that are known without opening a mesh, and read all the others.
	named, read disk.Files
	once        sync.Once
	err         error
}

// Spare fails if replacing or removing the file at path would destroy something that a job of any shard reads.
// It must not be called from within Task.Draw.
func (b *Batch) Spare(ctx context.Context, path string) error {
	if !disk.WouldReplace(path) {
		return nil
	}
	g := b.guard
	g.once.Do(func() { g.read, g.err = b.survey(ctx) })
	if g.err == nil && (g.named.Has(path) || g.read.Has(path)) {
		return fmt.Errorf("%s is a file that a job of this batch reads, so it is not replaced; write somewhere else",
			path)
	}
	return g.err
}

// survey loads every job, within the batch's threads and time-out, to see what it reads.
func (b *Batch) survey(ctx context.Context) (disk.Files, error) {
	var (
		read   = disk.Files{}
		adding sync.Mutex
		s      = newScheduler(ctx, b)
	)
	err := s.team.Each(len(b.guard.entries), func(_, index int) {
		e := b.guard.entries[index]
		plan, err := b.plan(ctx, e)
		if err != nil && checkRegular(e.input) == nil {
			// A job with a mistyped option will read its textures once that is mended.
			plan, err = job.Job{Inputs: []string{e.input}}.PlanPictures()
		}
		if err != nil {
			return
		}
		paths := s.reads(plan)
		adding.Lock()
		defer adding.Unlock()
		read.Add(paths...)
	})
	return read, err
}

// reportMarks are found near the start of the reports that batch and check write.
var reportMarks = []string{`","status":"`, "<testsuites ", "<!DOCTYPE html>"}

// checkReports refuses a report that would replace a file that is read. An earlier report is no side file,
// so replacing one needs no survey.
func (b *Batch) checkReports(ctx context.Context) error {
	for _, report := range b.config.Reports {
		if b.config.Options.IsOn("no-clobber") {
			if err := disk.CheckAbsent(report); err != nil {
				return err
			}
		}
		const longestPath = 4096
		head := readHead(report, longestPath)
		if slices.ContainsFunc(reportMarks, func(mark string) bool { return bytes.Contains(head, []byte(mark)) }) {
			continue
		}
		if err := b.Spare(ctx, report); err != nil {
			return fmt.Errorf("the report %w", err)
		}
	}
	return nil
}

// crossings warns of pictures that a job misses and that another job writes.
func (b *Batch) crossings(task Task, missing []string) (warnings []string) {
	for _, path := range missing {
		if !options.IsPictureName(path) {
			continue
		}
		if owner, written := b.owners.of(path); written && owner >= 0 && b.guard.entries[owner].input != task.Input {
			warnings = append(warnings, fmt.Sprintf(
				"the model misses %s, and the next run will take the output of %v for it",
				path, b.guard.entries[owner]))
		}
	}
	return warnings
}

// checkUntrusted keeps a job line, which may be an upload too, from naming files or lifting a limit.
func checkUntrusted(line options.Values) error {
	for _, v := range line.All() {
		o := v.Option
		staysInside := o.Name == "member" // it names only what is in the job's own archive
		if o.Writes() || o.Names != options.NoPath || o.Topic == options.TopicInput && !staysInside {
			return fmt.Errorf(`%v cannot be set by a job line under --untrusted; in a list of your own, `+
				`give each line "untrusted": true instead of the flag`, v)
		}
	}
	return nil
}
