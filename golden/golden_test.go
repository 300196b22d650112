// Package golden_test holds the project's own pictures to zero tolerance, through the check command.
// After a deliberate change, look at the report of
//
//	go run ./cmd/softrender check golden/cases.jsonl --golden golden --update --report report
package golden_test

import (
	"strings"
	"testing"

	"softrender/internal/app/cli"
)

func TestGoldens(t *testing.T) {
	for _, threads := range []string{"1", "2", "7"} {
		if testing.Short() && threads != "7" {
			continue
		}
		var output strings.Builder
		root := cli.Root("")
		root.SetOut(&output)
		root.SetErr(&output)
		root.SetArgs([]string{"check", "cases.jsonl", "--golden", ".", "--strict", "--threads", threads})
		if err := root.ExecuteContext(t.Context()); err != nil {
			t.Errorf("%s threads: %v\n%s", threads, err, &output)
		}
	}
}
