package batch

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strconv"

	"softrender/internal/app/job"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// scheduler shares threads and memory among the jobs that run at once.
type scheduler struct {
	ctx    context.Context
	batch  *Batch
	team   parallel.Team
	budget int64
	// runners has one for each worker, whose buffers serve job after job.
	runners []*job.Runner
	full    fullDisks
}

func newScheduler(ctx context.Context, b *Batch) *scheduler {
	team, budget := parallel.NewTeam(ctx, b.Threads()), b.Budget()
	return &scheduler{ctx: ctx, batch: b, team: team, budget: budget, runners: make([]*job.Runner, team.Workers())}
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
	target := plan.Outputs()[0].Path
	if err := s.full.check(target); err != nil {
		return new(job.Result), err
	}
	need := estimateMemory(plan)
	for reserve := max(need, s.share()); ; reserve *= 4 {
		limited, lowered := plan, false
		if reserve < s.budget {
			limited, lowered = plan.WithTexturePixels((reserve - need + bytesPerJob) / bytesPerTexel)
		}
		result, err := s.attempt(worker, limited, min(reserve, s.budget), s.threadsFor(index, plan, need, reserve))
		if !lowered || !isTextureLimit(err) {
			s.full.note(target, err)
			return cmp.Or(result, new(job.Result)), err
		}
	}
}

func isTextureLimit(err error) bool {
	limit, ok := errors.AsType[*source.LimitError](err)
	return ok && limit.Setting == source.MaxTexturePixels
}

func (s *scheduler) share() int64 { return max(s.budget/int64(s.team.Workers()), 1) }

// begin waits for memory, and then starts the clock of a job's time-out.
func (s *scheduler) begin(reserve int64) (ctx context.Context, end func(), err error) {
	if err := s.batch.memory.Acquire(s.ctx, reserve); err != nil {
		return nil, nil, err
	}
	ctx, cancel := WithTimeout(s.ctx, s.batch.config.Timeout)
	return ctx, func() {
		cancel()
		s.batch.memory.Release(reserve)
	}, nil
}

// reads lists the files that a job reads, as far as its load gets.
func (s *scheduler) reads(plan *job.Plan) []string {
	ctx, end, err := s.begin(min(estimateMemory(plan), s.budget))
	if err != nil {
		return nil
	}
	defer end()
	paths, _ := Await(ctx, func() ([]string, error) { return plan.Reads(parallel.NewTeam(ctx, s.team.Workers())), nil })
	return paths
}

func (s *scheduler) attempt(worker int, plan *job.Plan, reserve int64, threads int) (*job.Result, error) {
	ctx, end, err := s.begin(reserve)
	if err != nil {
		return nil, err
	}
	defer end()
	runner := cmp.Or(s.runners[worker], new(job.Runner))
	runner.Team = parallel.NewTeam(ctx, threads)
	result, err := Await(ctx, func() (*job.Result, error) { return s.batch.run(runner, plan) })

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
