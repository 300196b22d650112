package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"softrender/internal/app/batch"
)

// addTimeoutFlag bounds the whole of a command, waiting for its input included. Call it once RunE is set.
func addTimeoutFlag(cmd *cobra.Command) {
	var limit time.Duration
	cmd.Flags().Var((*durationFlag)(&limit), "timeout", "fail after this long: seconds, or a form such as 90s or 5m")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if limit == 0 {
			return run(cmd, args)
		}
		ctx, cancel := batch.WithTimeout(cmd.Context(), limit)
		defer cancel()
		cmd.SetContext(ctx)
		cmd.SetIn(&interruptibleReader{ctx: ctx, from: cmd.InOrStdin()})
		_, err := batch.Await(ctx, func() (struct{}, error) { return struct{}{}, run(cmd, args) })
		if err != nil && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return err
	}
}
