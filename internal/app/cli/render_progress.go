package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// meter shows how far a slow render is, on one line of a terminal. A render that ends within a second shows nothing.
type meter struct {
	to          io.Writer
	now         func() time.Time
	start, next time.Time
	shown       bool
}

// meterWidth fits the narrowest terminals, since a line that wraps cannot be erased.
const meterWidth = 38

// newMeter returns nil where nobody watches.
func newMeter(to io.Writer, quiet bool) *meter {
	if quiet || !isTerminal(to) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return startMeter(to, time.Now)
}

func startMeter(to io.Writer, now func() time.Time) *meter {
	start := now()
	return &meter{to: to, now: now, start: start, next: start.Add(time.Second)}
}

func (m *meter) show(done float64) {
	const cells = 16
	now := m.now()
	if now.Before(m.next) || done <= 0 {
		return
	}
	left := time.Duration(float64(now.Sub(m.start)) * (1 - done) / done).Round(time.Second)
	line := fmt.Sprintf("[%-*.*s] %d%%  %v left", cells, cells, strings.Repeat("=", int(cells*done))+">",
		int(100*done), left)
	fmt.Fprintf(m.to, "\r%-*.*s", meterWidth, meterWidth, line)
	m.shown, m.next = true, now.Add(100*time.Millisecond)
}

// erase takes the line off the screen, with the echo of a Ctrl-C.
func (m *meter) erase() {
	if m != nil && m.shown {
		fmt.Fprintf(m.to, "\r%*s\r", meterWidth+len("^C"), "")
	}
}
