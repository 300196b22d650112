package batch

import (
	"context"
	"fmt"
	"slices"
	"time"

	"softrender/internal/app/disk"
	"softrender/internal/app/literal"
)

// Status is how a job ended.
type Status string

// The ways that a job can end.
const (
	OK      Status = "ok"
	Skipped Status = "skipped" // its outputs were up to date, or may not be replaced
	Failed  Status = "failed"
)

// Line is what a batch reports about one job.
type Line struct {
	Input string `json:"input"`
	// Member is set for each model of an archive that has several.
	Member string `json:"member,omitempty"`
	Status Status `json:"status"`
	// Outputs are the job's files, unless it failed.
	Outputs  []string `json:"outputs"`
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Seconds  float64  `json:"seconds"`
	// index is the job's place in its shard.
	index int
}

// Summary counts a batch's jobs. Those that an interruption left undone have no status.
type Summary struct {
	Jobs    int     `json:"jobs"`
	OK      int     `json:"ok"`
	Skipped int     `json:"skipped"`
	Failed  int     `json:"failed"`
	Seconds float64 `json:"seconds"`
	// PassedOver is the batch's.
	PassedOver int `json:"passed_over,omitempty"`
	// Warnings are the batch's own, and not those of its jobs.
	Warnings []string `json:"warnings,omitempty"`
}

// Rendering is a batch whose jobs write their outputs.
type Rendering struct {
	*Batch
	resume    bool
	version   string
	leftovers leftovers
}

// NewRendering is New for a batch that writes its outputs. With resume it skips the jobs that
// the same version of the program has done, and clears away what a killed run left.
func NewRendering(ctx context.Context, config Config, resume bool, version string) (*Rendering, error) {
	r := &Rendering{resume: resume, version: version, leftovers: newLeftovers()}
	if resume {
		config.Planned = r.leftovers.note
	}
	var err error
	r.Batch, err = New(ctx, config)
	return r, err
}

// Run does the jobs, and calls done for each as it ends, one at a time. It fails only when ctx ends.
func (r *Rendering) Run(ctx context.Context, done func(Line)) (Summary, error) {
	// The first sweep frees space for the work. The second finds other shards gone.
	r.leftovers.sweep()
	defer r.leftovers.sweep()
	start, summary := time.Now(), Summary{Jobs: r.Len(), PassedOver: r.PassedOver, Warnings: r.Warnings}
	work := func(task Task) (Line, error) { return r.render(ctx, task) }
	err := Each(ctx, r.Batch, work, func(o Outcome[Line]) {
		line := o.Value
		line.Input, line.Seconds, line.index = o.Input, seconds(o.Elapsed), o.Index
		if member := r.entries[o.Index].member; member != nil {
			line.Member = member.path
		}
		switch {
		case o.Err != nil:
			line.Status, line.Outputs, line.Error = Failed, []string{}, literal.Spell(o.Err)
			summary.Failed++
		case line.Status == Skipped:
			summary.Skipped++
		default:
			summary.OK++
		}
		done(line)
	})
	summary.Seconds = seconds(time.Since(start))
	return summary, err
}

func (r *Rendering) render(ctx context.Context, task Task) (Line, error) {
	outputs, line := task.Plan.Outputs(), Line{Status: OK}
	for _, output := range outputs {
		line.Outputs = append(line.Outputs, output.Path)
	}
	record := recordOf(task.Plan, r.version)
	warnings, unchanged := record.upToDate(outputs)
	isAbsent := func(path string) bool { return !disk.WouldReplace(path) }
	if (r.resume && unchanged) || (task.Plan.NoClobber() && !slices.ContainsFunc(line.Outputs, isAbsent)) {
		line.Status, line.Warnings = Skipped, warnings
		return line, nil
	}
	// An unchanged job writes the very bytes that are there, so nothing can be lost.
	for i := 0; i < len(outputs) && !unchanged; i++ {
		if err := r.Spare(ctx, outputs[i].Path); err != nil {
			return line, err
		}
	}
	defer occupy(outputs[0].Folder())()
	start := time.Now()
	result, err := task.Draw(task.Plan)
	if line.Warnings = result.Warnings; err != nil {
		return line, err
	}
	line.Warnings = slices.Concat(line.Warnings, r.crossings(task, result.Missing))
	if err := record.save(result, start); err != nil {
		line.Warnings = append(line.Warnings, fmt.Sprintf("--resume will not skip %s: %v", task.Input, err))
	}
	return line, nil
}

// seconds keeps whole milliseconds.
func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }
