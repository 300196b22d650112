package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"time"

	"golang.org/x/sync/semaphore"

	"softrender/internal/app/job"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// patience is how long a job that was told to stop is waited for before it is left behind.
const patience = time.Second

// scheduler shares threads and memory among the jobs that run at once.
type scheduler struct {
	ctx   context.Context
	batch *Batch
	team  parallel.Team
	// memory holds the bytes of the budget that no running job has reserved.
	memory *semaphore.Weighted
	budget int64
	// runners has one for each worker, whose buffers serve job after job.
	runners []*job.Runner
}

func newScheduler(ctx context.Context, b *Batch) *scheduler {
	team, budget := parallel.NewTeam(ctx, b.Threads()), b.Budget()
	return &scheduler{ctx, b, team, semaphore.NewWeighted(budget), budget, make([]*job.Runner, team.Workers())}
}

// Threads is how many threads the whole batch may keep busy.
func (b *Batch) Threads() int {
	threads, _ := strconv.Atoi(b.config.Options.Text("threads")) // 0 if it was not given
	return cmp.Or(threads, runtime.GOMAXPROCS(0))
}

// draw reserves a worker's share of the budget, or the job's estimate if that is more, and lets
// the textures fill what is left. A load stops before it decodes more than that, and the job
// then starts again with a larger reservation. One that needs the whole budget runs alone.
func (s *scheduler) draw(worker, index int, plan *job.Plan) (*job.Result, error) {
	need := estimateMemory(plan)
	for reserve := max(need, s.share()); ; reserve *= 4 {
		limited, lowered := plan, false
		if reserve < s.budget {
			limited, lowered = plan.WithTexturePixels((reserve - need + bytesPerJob) / bytesPerTexel)
		}
		result, err := s.attempt(worker, limited, min(reserve, s.budget), s.threadsFor(index, plan, need, reserve))
		if !lowered || !isTextureLimit(err) {
			return cmp.Or(result, new(job.Result)), err
		}
	}
}

func isTextureLimit(err error) bool {
	limit, ok := errors.AsType[*source.LimitError](err)
	return ok && limit.Setting == source.MaxTexturePixels
}

func (s *scheduler) share() int64 { return max(s.budget/int64(s.team.Workers()), 1) }

func (s *scheduler) attempt(worker int, plan *job.Plan, reserve int64, threads int) (*job.Result, error) {
	if err := s.memory.Acquire(s.ctx, reserve); err != nil {
		return nil, err
	}
	defer s.memory.Release(reserve)

	ctx := s.ctx
	if limit := s.batch.config.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v (--timeout)", limit))
		defer cancel()
	}
	runner := cmp.Or(s.runners[worker], new(job.Runner))
	runner.Team = parallel.NewTeam(ctx, threads)
	result, err := await(ctx, func() (*job.Result, error) { return s.batch.run(runner, plan) })

	// After a failure the runner may be in disorder or still at work,
	// and after a large job its buffers would sit outside the budget.
	if s.runners[worker] = nil; err == nil && reserve <= s.share() {
		s.runners[worker] = runner
	}
	return result, err
}

// threadsFor gives a small job one thread while there are jobs enough for the others,
// since whole jobs side by side waste nothing on waiting. Any other job may use them all.
func (s *scheduler) threadsFor(index int, plan *job.Plan, need, reserve int64) int {
	const small = 48 << 20
	threads := s.team.Workers()
	if need*int64(plan.Pictures()) < small && reserve <= s.share() && s.batch.Len()-index >= threads {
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
