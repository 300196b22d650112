package cli

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestHowACommandEnds(t *testing.T) {
	for _, test := range []struct {
		run     func() error
		status  int
		message string
	}{
		{func() error { return nil }, 0, ""},
		{func() error { return fmt.Errorf("2 jobs: %w", errFound) }, 1, ""},
		{func() error { return errors.New("no \x1b[2J file") }, 2, "softrender: error: no \\x1b[2J file\n"},
		{func() error { panic("out of\nrange") }, 2,
			"softrender: error: internal error: \"out of\\nrange\"; please report it with the command and its input\n"},
	} {
		var stderr strings.Builder
		root := Root("v1")
		root.AddCommand(&cobra.Command{Use: "try", RunE: func(*cobra.Command, []string) error { return test.run() }})
		root.SetErr(&stderr)
		if status := execute(t.Context(), root, []string{"try"}); status != test.status || stderr.String() != test.message {
			t.Errorf("got %d and %q, want %d and %q", status, stderr.String(), test.status, test.message)
		}
	}
}
