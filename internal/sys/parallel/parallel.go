// Package parallel spreads numbered pieces of work over a fixed number of goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Team says how many goroutines a job may use and when it must stop.
// The zero Team runs everything on the calling goroutine and never stops early.
type Team struct {
	ctx     context.Context
	workers int
}

// NewTeam returns a team of the given size; zero or less means every usable core.
func NewTeam(ctx context.Context, workers int) Team {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return Team{ctx, workers}
}

// Workers bounds the worker numbers that Each hands out.
func (p Team) Workers() int { return max(p.workers, 1) }

// Context is what stops the team.
func (p Team) Context() context.Context {
	if p.ctx == nil {
		return context.Background()
	}
	return p.ctx
}

// Err gives the reason to stop, once the team's context has ended.
func (p Team) Err() error {
	if p.ctx == nil || p.ctx.Err() == nil {
		return nil
	}
	return context.Cause(p.ctx)
}

// Each calls do for every item in 0..n-1, claimed in rising order. It returns an error only
// when the context ended, and then items may have been left out.
// A worker's panic is raised again on the caller, so that one recover can fence a whole job.
func (p Team) Each(n int, do func(worker, item int)) error {
	var (
		next     atomic.Int64
		panicked atomic.Pointer[any]
		others   sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				panicked.CompareAndSwap(nil, &cause)
			}
		}()
		for panicked.Load() == nil && p.Err() == nil {
			item := int(next.Add(1) - 1)
			if item >= n {
				return
			}
			do(worker, item)
		}
	}
	for worker := 1; worker < min(p.Workers(), n); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
	return p.Err()
}

// Ranges cuts 0..n-1 into pieces of the given size and calls do with each half-open range.
// The cuts depend on n and size alone, never on the number of workers.
func (p Team) Ranges(n, size int, do func(worker, from, to int)) error {
	return p.Each((n+size-1)/size, func(worker, piece int) {
		do(worker, piece*size, min(n, (piece+1)*size))
	})
}
