package cli

import (
	"testing"
	"time"
)

func TestProgressBar(t *testing.T) {
	// 20 jobs took 10 seconds, so the 100 to go take 50, whatever was skipped.
	half := tally{jobs: 200, done: 100, skipped: 80, failed: 1}
	for width, want := range map[int]string{
		52: "[=====>    ] 100/200  50%  2.0/s  50s left  1 failed",
		40: "100/200  50%  2.0/s  50s left  1 failed",
	} {
		if got := half.bar(width, 10*time.Second); got != want {
			t.Errorf("in %d columns: %q", width, got)
		}
	}
}
