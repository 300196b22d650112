//go:build unix

package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"softrender/internal/app/job"
)

func TestAFullDiskEndsTheRendering(t *testing.T) {
	const jobs = 10
	for name, test := range map[string]struct {
		isFull        func(attempt int) bool
		drawn, failed int
	}{
		"for good":       {func(int) bool { return true }, 3, jobs},
		"for large jobs": {func(attempt int) bool { return attempt%2 == 0 }, jobs, jobs / 2},
	} {
		config := Config{Folder: t.TempDir()}
		for i := range jobs {
			config.Inputs = append(config.Inputs, filepath.Join(config.Folder, fmt.Sprint(i, ".obj")))
			if err := os.WriteFile(config.Inputs[i], nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if err := config.Options.Set("threads", "1"); err != nil {
			t.Fatal(err)
		}
		r, err := NewRendering(t.Context(), config, false, "v1")
		if err != nil {
			t.Fatal(err)
		}
		drawn := 0
		r.run = func(*job.Runner, *job.Plan) (*job.Result, error) {
			if drawn++; test.isFull(drawn) {
				return nil, fmt.Errorf("cannot write: %w", syscall.ENOSPC)
			}
			return new(job.Result), nil
		}
		summary, err := r.Run(t.Context(), func(Line) {})
		if err != nil || drawn != test.drawn || summary.Failed != test.failed {
			t.Errorf("%s: %d drawn and %d failed (%v), want %d and %d",
				name, drawn, summary.Failed, err, test.drawn, test.failed)
		}
	}
}
