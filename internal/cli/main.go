// Package cli holds softrender's commands: flags in, messages and an exit status out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	statusDone     = 0
	statusFound    = 1 // it ran, and found a difference or some jobs failed
	statusUnusable = 2 // wrong usage or an unusable input
)

// errFound ends a command with statusFound and no message, once it has reported what it found.
var errFound = errors.New("a difference or a failed job was found")

// Main runs the process's command line and exits. An empty version means the build's own.
func Main(version string) {
	ctx, interrupts := watchInterrupts()
	root := rootFor(version, os.Args[1:])
	root.SetIn(&interruptibleReader{ctx: ctx, from: os.Stdin})
	status := execute(ctx, root)
	interrupts.dieIfReceived()
	os.Exit(status)
}

// execute runs the command, reports its error and gives the exit status.
func execute(ctx context.Context, root *cobra.Command) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			printError(root, fmt.Errorf("internal error: %q; please report it with the command and its input", fmt.Sprint(cause)))
			status = statusUnusable
		}
	}()
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errFound):
		return statusFound
	case ctx.Err() == nil:
		printError(root, err)
	}
	return statusUnusable
}
