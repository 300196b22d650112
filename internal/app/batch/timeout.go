package batch

import (
	"context"
	"fmt"
	"time"
)

// patience is how long work that was told to stop is waited for before it is left behind.
const patience = time.Second

// WithTimeout ends a context after limit, with an error that names the flag. A limit of zero means none.
func WithTimeout(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v (--timeout)", limit))
}

// Await returns what run does, or gives up on it soon after ctx has ended. It turns a panic into an error.
func Await[T any](ctx context.Context, run func() (T, error)) (T, error) {
	var (
		result, none T
		err          error
		finished     = make(chan struct{})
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
		return none, context.Cause(ctx)
	}
}
