package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"softrender/internal/app/batch"
	"softrender/internal/mesh/format/source"
)

// progress shows how far a batch is: as a bar on a terminal, and elsewhere as a line for each job.
// It is written here because the progress bar libraries bring net/http into every start-up.
type progress struct {
	cmd   *cobra.Command
	to    io.Writer
	quiet bool
	// stop ends the redrawing. It is nil when there is no bar.
	stop chan struct{}

	mu    sync.Mutex
	tally tally
	// shown is the width of the bar on the screen.
	shown    int
	saidFull bool
}

func startProgress(cmd *cobra.Command, jobs int, quiet bool) *progress {
	p := &progress{cmd: cmd, to: cmd.ErrOrStderr(), quiet: quiet, tally: tally{jobs: jobs}}
	if !quiet && isTerminal(p.to) && os.Getenv("TERM") != "dumb" {
		p.stop = make(chan struct{})
		go p.redraw(time.Now())
	}
	return p
}

func (p *progress) redraw(start time.Time) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			return
		case <-ticker.C:
		}
		width, _, _ := term.GetSize(int(p.to.(*os.File).Fd())) // 0 where the terminal does not say
		if width <= 0 {
			width = 80
		}
		p.mu.Lock()
		// A line that wraps cannot be erased, so there is room left for the echo of a Ctrl-C.
		p.shown = max(width-len("^C "), 1)
		fmt.Fprintf(p.to, "\r%-*.*s", p.shown, p.shown, p.tally.bar(p.shown, time.Since(start)))
		p.mu.Unlock()
	}
}

// advance counts a finished job, and prints its warnings and its error.
func (p *progress) advance(line batch.Line) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tally.count(line.Status)
	if p.stop == nil && !p.quiet {
		fmt.Fprintf(p.to, "[%d/%d] %s\n", p.tally.done, p.tally.jobs, source.Printable(describeJob(line)))
	}
	if line.Status == batch.Skipped {
		return
	}
	for _, warning := range line.Warnings {
		p.erase()
		printWarnings(p.cmd, []string{about(line.Input, warning)})
	}
	if line.Error == batch.ErrDiskFull.Error() {
		if p.erase(); !p.saidFull {
			printError(p.cmd, errors.New(
				"the disk is full, so the remaining jobs that write to it fail without being rendered"))
		}
		p.saidFull = true
	} else if line.Error != "" {
		p.erase()
		printError(p.cmd, errors.New(about(line.Input, line.Error)))
	}
}

func describeJob(line batch.Line) string {
	text := string(line.Status) + " " + line.Input
	if len(line.Outputs) > 0 {
		text += " -> " + line.Outputs[0]
	}
	if more := len(line.Outputs) - 1; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}

// about makes sure that a message says which of many inputs it concerns.
func about(input, message string) string {
	input = source.Printable(input)
	if strings.Contains(source.Printable(message), input) {
		return message
	}
	return input + ": " + message
}

// finish takes the bar off the screen.
func (p *progress) finish() {
	if p.stop != nil {
		p.stop <- struct{}{}
		p.erase()
	}
}

func (p *progress) erase() {
	if p.shown > 0 {
		fmt.Fprintf(p.to, "\r%*s\r", p.shown+len("^C"), "")
		p.shown = 0
	}
}

type tally struct{ jobs, done, skipped, failed int }

func (t *tally) count(status batch.Status) {
	t.done++
	switch status {
	case batch.Skipped:
		t.skipped++
	case batch.Failed:
		t.failed++
	}
}

// bar is a line such as "[=====>    ] 120/240  50%  31.5/s  4s left" that fits width if it can.
func (t tally) bar(width int, elapsed time.Duration) string {
	const narrowest, widest = 10, 40
	text := fmt.Sprintf("%d/%d  %d%%", t.done, t.jobs, 100*t.done/max(t.jobs, 1))
	// Skipped jobs take next to no time, and say nothing of how long the others will.
	if worked := t.done - t.skipped; worked > 0 {
		left := elapsed / time.Duration(worked) * time.Duration(t.jobs-t.done)
		text += fmt.Sprintf("  %.1f/s  %v left", float64(worked)/elapsed.Seconds(), left.Round(time.Second))
	}
	if t.failed > 0 {
		text += fmt.Sprintf("  %d failed", t.failed)
	}
	room := min(width-len(text)-len("[] "), widest)
	if room < narrowest {
		return text
	}
	return fmt.Sprintf("[%-*.*s] %s", room, room, strings.Repeat("=", room*t.done/max(t.jobs, 1))+">", text)
}
