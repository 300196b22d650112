// Package serve answers render requests on a pair of streams, with meshes and pictures as raw arrays.
// docs/serve.md describes the messages.
package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"softrender/internal/app/job"
	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// Config says how requests are served.
type Config struct {
	// MaxBody bounds the arrays of one request, in bytes.
	MaxBody int64
	// StopAtEOF gives up the request in hand when the input ends, as it does when a client dies.
	StopAtEOF bool
}

// server serves one request at a time.
type server struct {
	out    *bufio.Writer
	runner job.Runner
	models map[string]*keptModel
}

// Run serves requests until in ends. A request that fails gets an error as its reply. Run itself fails only when
// the next request cannot be found, or a reply cannot be written.
func Run(ctx context.Context, in io.Reader, out io.Writer, config Config) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s := &server{out: bufio.NewWriterSize(out, 64<<10), models: map[string]*keptModel{}}

	// Reading runs ahead of serving, so that the end of the input is seen during a long render.
	messages, readErr := make(chan message), error(nil)
	go func() {
		defer close(messages)
		if readErr = readAll(ctx, bufio.NewReader(in), config.MaxBody, messages); config.StopAtEOF {
			stop(io.EOF)
		}
	}()
	for m := range messages {
		end := s.answer(ctx, m)
		if errors.Is(context.Cause(ctx), io.EOF) {
			return nil
		}
		if err := writeMessage(s.out, end, new(body)); err != nil {
			return err
		}
	}
	if readErr != nil {
		_ = writeMessage(s.out, ending{Error: readErr.Error(), Warnings: []string{}}, new(body)) // the first error matters
	}
	return readErr
}

func readAll(ctx context.Context, in io.Reader, maxBody int64, messages chan<- message) error {
	for {
		m, err := readMessage(in, maxBody)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		select {
		case messages <- m:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// ending is the last reply to every request.
type ending struct {
	ID       any      `json:"id,omitempty"`
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings"`
}

func (s *server) answer(ctx context.Context, m message) (end ending) {
	end.Warnings = []string{}
	defer func() {
		if cause := recover(); cause != nil {
			s.runner = job.Runner{} // its buffers may be in any state
			end.Error = fmt.Sprintf("internal error: %q; please report it with the request", fmt.Sprint(cause))
		}
	}()
	r, err := parseRequest(m)
	if end.ID = r.ID; err == nil {
		var warnings []string
		warnings, err = s.carryOut(ctx, r)
		end.Warnings = append(end.Warnings, warnings...)
	}
	if err != nil {
		end.Error = source.Printable(literal.Spell(err))
	}
	return end
}
