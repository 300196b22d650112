package batch

import (
	"context"
	"sync"
	"time"

	"softrender/internal/app/job"
)

// Task is one job, in the hands of the function that does a batch's work.
type Task struct {
	Input string
	Plan  *job.Plan
	// Draw runs a plan within the batch's memory budget and time-out. It turns a panic into an
	// error, and its result is never nil.
	Draw func(*job.Plan) (*job.Result, error)
}

// Outcome is how one job ended.
type Outcome[T any] struct {
	// Index is the job's place in its shard, from 0.
	Index   int
	Input   string
	Value   T
	Err     error
	Elapsed time.Duration
}

// Each calls work for every job, for several at once, and done with each outcome, one at a time.
// It fails only when ctx ends, and a job that this cuts short has no outcome.
func Each[T any](ctx context.Context, b *Batch, work func(Task) (T, error), done func(Outcome[T])) error {
	s := newScheduler(ctx, b)
	var reporting sync.Mutex
	return s.team.Each(b.Len(), func(worker, index int) {
		start, e := time.Now(), b.entries[index]
		outcome := Outcome[T]{Index: index, Input: e.input}
		outcome.Value, outcome.Err = func() (value T, err error) {
			defer catchPanic(&err)
			plan, err := b.plan(ctx, e)
			if err != nil {
				return value, err
			}
			return work(Task{e.input, plan, func(plan *job.Plan) (*job.Result, error) { return s.draw(worker, index, plan) }})
		}()
		if outcome.Err != nil && ctx.Err() != nil {
			return
		}
		outcome.Elapsed = time.Since(start)
		reporting.Lock()
		defer reporting.Unlock()
		done(outcome)
	})
}
