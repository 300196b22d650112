package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/app/serve"
)

func newServeCommand() *cobra.Command {
	var (
		config  serve.Config
		maxBody string
	)
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Take jobs on standard input, and answer with pictures and passes as raw arrays",
		Long: "For programs in other languages; the Python package is one client. It opens no socket. " +
			"A bad request gets an error, and the next is served. The manual's page on serve has the framing.",
		Example:           "softrender serve < requests.bin > replies.bin",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if config.MaxBody, err = literal.Amount(maxBody); err != nil {
				return fmt.Errorf("--max-request-bytes: %w", err)
			}
			if leadsToTerminal(cmd, options.Stdio) {
				return errors.New("serve answers in binary, and standard output is a terminal; start it from a program")
			}
			return serve.Run(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), config)
		},
	}
	cmd.Flags().StringVar(&maxBody, "max-request-bytes", "1GiB", "refuse a request with more than `N` bytes of arrays")
	cmd.Flags().BoolVar(&config.StopAtEOF, "stop-at-eof", false,
		"give up the request in hand when the input ends, so as not to outlive a client that dies")
	return cmd
}
