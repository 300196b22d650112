// Package cli holds softrender's commands: flags in, messages and an exit status out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"softrender/internal/app/process"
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
	args := commandFirst(os.Args[1:])
	root := rootFor(version, args)
	if !doesWork(args) {
		os.Exit(execute(context.Background(), root, args))
	}
	// This comes first because it waits on another goroutine, which Prepare's work would hold up.
	ctx, interrupts := watchInterrupts()
	process.Prepare()
	root.SetIn(&interruptibleReader{ctx: ctx, from: os.Stdin})
	status := execute(ctx, root, args)
	interrupts.dieIfReceived()
	os.Exit(status)
}

// doesWork is false for commands that only print. They start sooner without a prepared heap and a watch on signals.
func doesWork(args []string) bool {
	return len(args) > 0 && !slices.Contains([]string{"version", "--version", "help", "--help", "completion", cobra.ShellCompRequestCmd}, args[0])
}

// execute runs the command, reports its error and gives the exit status.
func execute(ctx context.Context, root *cobra.Command, args []string) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			reportFailure(root, args, fmt.Errorf("internal error: %q; please report it with the command and its input", fmt.Sprint(cause)))
			status = statusUnusable
		}
	}()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errFound):
		return statusFound
	case ctx.Err() == nil:
		reportFailure(root, args, err)
	}
	return statusUnusable
}
