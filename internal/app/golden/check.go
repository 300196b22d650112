// Package golden keeps a folder of expected pictures, and reports on a check as text, JUnit XML and HTML.
package golden

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"softrender/internal/app/batch"
	"softrender/internal/app/disk"
	"softrender/internal/app/job"
	"softrender/internal/app/literal"
)

// goldenExtensions are those of the files that can be orphans. Scenes and notes may share the folder.
var goldenExtensions = []string{".png", ".apng", ".gif", ".jpg", ".jpeg", ".npy"}

// Check is a batch whose outputs are compared with a suite's goldens.
type Check struct {
	*batch.Batch
	suite Suite
	shard batch.Shard
	// used holds the disk.Key of every golden that a job renders and every file that one reads.
	used map[string]bool
}

// Verdict is what one job of a check came to.
type Verdict struct {
	Results  Results
	Warnings []string
	// read lists the files that the job read.
	read []string
}

// NewCheck plans the batch with every output moved into the suite's folder, and writes nothing.
func NewCheck(ctx context.Context, suite Suite, config batch.Config) (*Check, error) {
	if info, err := os.Stat(suite.Folder); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("--golden: %s is not a folder", suite.Folder)
	}
	if gallery := suite.Gallery; gallery.Folder != "" {
		if disk.Within(gallery.pictures(), suite.Folder) {
			return nil, fmt.Errorf("--report: the report's pictures would go to %s, where the goldens are", gallery.pictures())
		}
		config.Reports = append(slices.Clone(config.Reports), gallery.Page())
	}
	for _, report := range config.Reports {
		if disk.Within(suite.Folder, report) {
			return nil, fmt.Errorf("the report %s would lie in %s, which only --update writes into", report, suite.Folder)
		}
	}
	c := &Check{suite: suite, shard: config.Shard, used: map[string]bool{}}
	config.Folder, config.Place = suite.Folder, suite.place
	config.Planned = func(outputs []job.Output) {
		for _, output := range outputs {
			c.used[disk.Key(output.Path)] = true
		}
	}
	unmatched := slices.Clone(suite.Only)
	if len(suite.Only) > 0 {
		config.Wanted = func(outputs []job.Output) (wanted bool) {
			for _, output := range outputs {
				name, _ := suite.nameOf(output.Path)
				unmatched = slices.DeleteFunc(unmatched, func(pattern string) bool {
					return suite.matches(pattern, name)
				})
				wanted = wanted || suite.wants(name)
			}
			return wanted
		}
	}
	var err error
	if c.Batch, err = batch.New(ctx, config); err == nil && len(unmatched) > 0 {
		err = fmt.Errorf("--only: no input renders a golden called %q", unmatched[0])
	}
	return c, err
}

// nameOf gives path as seen from the suite's folder, and whether it is spelled as lying in there.
// A golden keeps its name even if it is a link to somewhere else.
func (s Suite) nameOf(path string) (name string, inside bool) {
	folder, _ := filepath.Abs(s.Folder) // on an error Rel fails too
	path, _ = filepath.Abs(path)
	name, err := filepath.Rel(folder, path)
	return filepath.ToSlash(name), err == nil && filepath.IsLocal(name)
}

// place gives an output's golden: the output itself if it lies in the folder,
// and otherwise its name, as that was written, below the folder.
func (s Suite) place(output job.Output) (string, error) {
	if _, inside := s.nameOf(output.Path); inside {
		return output.Path, nil
	}
	name := output.Written()
	if !filepath.IsLocal(name) {
		return "", fmt.Errorf("the output %s would lead out of the golden folder %s", name, s.Folder)
	}
	return filepath.Join(s.Folder, name), nil
}

// Run renders and compares, and calls done after each job, one at a time.
// It returns all the results in the order of their names, orphans included.
func (c *Check) Run(ctx context.Context, done func(Verdict)) (Results, error) {
	stage, err := os.MkdirTemp("", "softrender-check-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder to render into: %w", err)
	}
	defer os.RemoveAll(stage)
	var results Results
	work := func(task batch.Task) (Verdict, error) {
		suite := c.suite
		suite.noClobber = task.Plan.NoClobber()
		suite.guard = func(path string) error { return c.Spare(ctx, path) }
		return suite.try(task, stage), nil
	}
	err = batch.Each(ctx, c.Batch, work, func(o batch.Outcome[Verdict]) {
		if ctx.Err() != nil {
			return
		}
		verdict := o.Value
		if o.Err != nil {
			verdict.Results = Results{{Name: filepath.ToSlash(o.Input), Status: Failed, Message: literal.Spell(o.Err)}}
		}
		for i := range verdict.Results {
			verdict.Results[i].Input = o.Input
			verdict.Results[i].Elapsed = o.Elapsed / time.Duration(len(verdict.Results))
		}
		for _, path := range verdict.read {
			c.used[disk.Key(path)] = true
		}
		results = append(results, verdict.Results...)
		done(verdict)
	})
	if err != nil {
		return nil, err
	}
	if len(c.suite.Only) == 0 { // the jobs that were left out may read any file in the folder
		results = append(results, c.orphans()...)
	}
	slices.SortStableFunc(results, func(a, b Result) int { return strings.Compare(a.Name, b.Name) })
	return results, nil
}

// try renders one job below stage, and gives a result for each of its goldens.
func (s Suite) try(task batch.Task, stage string) Verdict {
	staged := func(golden job.Output) (string, error) {
		name, _ := s.nameOf(golden.Path)
		return filepath.Join(stage, name), nil
	}
	plan, _ := task.Plan.Relocated(staged) // staged cannot fail
	drawn, drawErr := task.Draw(plan)
	verdict, read := Verdict{Warnings: drawn.Warnings, read: drawn.Files}, disk.FilesAt(drawn.Files)
	for i, golden := range task.Plan.Outputs() {
		name, _ := s.nameOf(golden.Path)
		if !s.wants(name) {
			_ = os.Remove(plan.Outputs()[i].Path) // or else it goes with the stage
			continue
		}
		result, err := Result{}, cmp.Or(drawErr, checkNotRead(golden.Path, read))
		if err == nil {
			result, err = s.judgeFile(name, plan.Outputs()[i])
		}
		if err != nil {
			result = Result{Status: Failed, Message: literal.Spell(err)}
		}
		result.Name, result.Warnings = name, drawn.Warnings
		verdict.Results = append(verdict.Results, result)
	}
	return verdict
}

func checkNotRead(golden string, read disk.Files) error {
	if read.Has(golden) {
		return fmt.Errorf("%s is a file that the model reads, so it cannot be its golden too", golden)
	}
	return nil
}

func (s Suite) judgeFile(name string, staged job.Output) (Result, error) {
	defer os.Remove(staged.Path)
	actual, err := os.ReadFile(staged.Path)
	if err != nil {
		return Result{}, err
	}
	return s.judge(name, actual, staged.Format != job.JSON)
}

// orphans finds the goldens that no job of any shard renders. Each is reported by one shard.
func (c *Check) orphans() (results Results) {
	_ = fs.WalkDir(os.DirFS(c.suite.Folder), ".", func(name string, file fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".": // a folder that is missing or closed shows no orphan
		case strings.HasPrefix(file.Name(), "."):
			if file.IsDir() {
				return fs.SkipDir
			}
		case file.IsDir() || !slices.Contains(goldenExtensions, strings.ToLower(filepath.Ext(name))):
		case !c.used[disk.Key(filepath.Join(c.suite.Folder, name))] && c.shard.Holds(name):
			results = append(results, Result{
				Name: name, Status: Orphaned, Message: "no input renders this golden", strict: c.suite.Strict,
			})
		}
		return nil
	})
	return results
}
