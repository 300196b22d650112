package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

var errInterrupted = errors.New("interrupted")

// grace is how long an interrupted command has to remove its unfinished files.
const grace = 3 * time.Second

// hangUp is SIGHUP, which package syscall does not name on every platform.
const hangUp = syscall.Signal(1)

// interrupts remembers the signal that asked the process to stop.
type interrupts struct {
	received atomic.Pointer[os.Signal]
}

// watchInterrupts returns a context that the first Ctrl-C, SIGTERM or SIGHUP ends.
// A second one ends the process at once.
func watchInterrupts() (context.Context, *interrupts) {
	ctx, cancel := context.WithCancelCause(context.Background())
	watcher := new(interrupts)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, hangUp} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		received := <-signals
		watcher.received.Store(&received)
		signal.Stop(signals)
		cancel(errInterrupted)
		time.Sleep(grace)
		watcher.dieIfReceived()
	}()
	return ctx, watcher
}

// dieIfReceived ends the process by the signal it was sent, which is what stops a shell's loop too.
func (w *interrupts) dieIfReceived() {
	received := w.received.Load()
	if received == nil {
		return
	}
	signal.Reset(*received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(*received) == nil {
		time.Sleep(time.Second) // delivery is not immediate
	}
	number, _ := (*received).(syscall.Signal)
	os.Exit(128 + int(number))
}

// interruptibleReader gives up a read that is waiting for input when its context ends.
type interruptibleReader struct {
	ctx  context.Context
	from io.Reader
	pipe *io.PipeReader
}

func (r *interruptibleReader) Read(p []byte) (int, error) {
	if r.pipe == nil {
		var writer *io.PipeWriter
		r.pipe, writer = io.Pipe()
		context.AfterFunc(r.ctx, func() { writer.CloseWithError(context.Cause(r.ctx)) })
		go func() {
			_, err := io.Copy(writer, r.from)
			writer.CloseWithError(err)
		}()
	}
	return r.pipe.Read(p)
}
