package batch

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strconv"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"softrender/internal/job"
	"softrender/internal/parallel"
)

// patience is how long a job that was told to stop is waited for before it is left behind.
const patience = time.Second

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
	return s.pool.Each(b.Len(), func(worker, index int) {
		start, e := time.Now(), b.entries[index]
		outcome := Outcome[T]{Index: index, Input: e.input}
		outcome.Value, outcome.Err = func() (value T, err error) {
			defer catchPanic(&err)
			plan, err := b.plan(e)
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

// scheduler shares threads and memory among the jobs that run at once.
type scheduler struct {
	ctx   context.Context
	batch *Batch
	pool  parallel.Pool
	// memory holds the bytes of the budget that no running job has reserved.
	memory *semaphore.Weighted
	budget int64
	// runners has one for each worker, whose buffers serve job after job.
	runners []*job.Runner
}

func newScheduler(ctx context.Context, b *Batch) *scheduler {
	pool, budget := parallel.NewPool(ctx, b.Threads()), b.Budget()
	return &scheduler{ctx, b, pool, semaphore.NewWeighted(budget), budget, make([]*job.Runner, pool.Workers())}
}

// Threads is how many threads the whole batch may keep busy.
func (b *Batch) Threads() int {
	threads, _ := strconv.Atoi(b.config.Options.Text("threads")) // 0 if it was not given
	return cmp.Or(threads, runtime.GOMAXPROCS(0))
}

func (s *scheduler) draw(worker, index int, plan *job.Plan) (*job.Result, error) {
	input := s.batch.entries[index].input
	// A job that needs more than the whole budget runs alone.
	need := min(estimateMemory(input, plan), s.budget)
	if err := s.memory.Acquire(s.ctx, need); err != nil {
		return new(job.Result), err
	}
	defer s.memory.Release(need)

	ctx := s.ctx
	if limit := s.batch.config.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v (--timeout)", limit))
		defer cancel()
	}
	runner := cmp.Or(s.runners[worker], new(job.Runner))
	runner.Pool = parallel.NewPool(ctx, s.threadsFor(index, plan, need))
	result, err := await(ctx, func() (*job.Result, error) { return s.batch.run(runner, plan) })

	// After a failure the runner may be in disorder or still at work,
	// and after a large job its buffers would sit outside the budget.
	if s.runners[worker] = nil; err == nil && need <= s.budget/int64(s.pool.Workers()) {
		s.runners[worker] = runner
	}
	return cmp.Or(result, new(job.Result)), err
}

// threadsFor gives a small job one thread while there are jobs enough for the others,
// since whole jobs side by side waste nothing on waiting. Any other job may use them all.
func (s *scheduler) threadsFor(index int, plan *job.Plan, need int64) int {
	const small = 48 << 20
	threads := s.pool.Workers()
	if need*int64(plan.Pictures()) < small && s.batch.Len()-index >= threads {
		return 1
	}
	return min(threads, cmp.Or(plan.Threads(), threads))
}

// await returns what run does, or gives up on it soon after ctx has ended.
func await(ctx context.Context, run func() (*job.Result, error)) (*job.Result, error) {
	var (
		result   *job.Result
		err      error
		finished = make(chan struct{})
	)
	go func() {
		defer close(finished)
		defer catchPanic(&err)
		result, err = run()
	}()
	select {
	case <-finished:
		return result, err
	case <-ctx.Done():
	}
	select {
	case <-finished:
		return result, err
	case <-time.After(patience):
		return nil, context.Cause(ctx)
	}
}
