package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	for _, team := range []Team{{}, NewTeam(t.Context(), 7)} {
		seen := make([]int, 1003)
		err := team.Ranges(len(seen), 10, func(worker, from, to int) {
			for i := from; i < to && worker < team.Workers(); i++ {
				seen[i]++
			}
		})
		if err != nil || slices.Min(seen) != 1 || slices.Max(seen) != 1 {
			t.Errorf("%d workers: error %v, visits from %d to %d", team.Workers(), err, slices.Min(seen), slices.Max(seen))
		}
	}
}

func TestStopsWithTheContextsCause(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause, done := errors.New("enough"), 0
	err := NewTeam(ctx, 1).Each(100, func(_, _ int) {
		done++
		cancel(cause)
	})
	if !errors.Is(err, cause) || done != 1 {
		t.Errorf("got %v after %d items", err, done)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = NewTeam(t.Context(), 4).Each(100, func(_, _ int) { panic("broken") })
}
