package golden

import (
	"fmt"
	"strings"
	"time"

	"softrender/internal/imagefile/compare"
)

// Status is the verdict on one golden.
type Status string

// The verdicts.
const (
	Passed    Status = "passed"
	Different Status = "different"
	Missing   Status = "missing"  // the golden does not exist
	Failed    Status = "failed"   // the picture could not be rendered, or the golden read or written
	New       Status = "new"      // an update wrote the golden for the first time
	Updated   Status = "updated"  // an update replaced the golden
	Orphaned  Status = "orphaned" // no job renders this golden
)

// statuses lists the verdicts in the order that reports show them, the most urgent first.
var statuses = [...]Status{Different, Missing, Failed, Updated, New, Orphaned, Passed}

// Fails says whether the verdict makes the whole check fail.
func (s Status) Fails() bool { return s == Different || s == Missing || s == Failed }

// Result is what a check found for one golden.
type Result struct {
	// Name is the golden's path within its folder, with forward slashes.
	Name   string `json:"golden"`
	Input  string `json:"input,omitempty"`
	Status Status `json:"status"`
	// Message says in one line what differs or went wrong.
	Message string `json:"message,omitempty"`
	// Difference is set where two pictures were compared pixel by pixel.
	Difference *compare.Difference `json:"difference,omitempty"`
	// Warnings are those of the job, which often give the cause of a difference.
	Warnings []string      `json:"warnings,omitempty"`
	Elapsed  time.Duration `json:"-"`
	// evidence names the pictures that were saved for the HTML report.
	evidence evidence
	// strict is set on an orphan that fails the check.
	strict bool
}

// Fails says whether the result makes the whole check fail.
func (r Result) Fails() bool { return r.Status.Fails() || r.strict }

// Results is a whole check.
type Results []Result

// OK says that no result fails.
func (rs Results) OK() bool {
	for _, r := range rs {
		if r.Fails() {
			return false
		}
	}
	return true
}

// Counts gives the number of results with each status, zeros included.
func (rs Results) Counts() map[Status]int {
	counts := make(map[Status]int, len(statuses))
	for _, status := range statuses {
		counts[status] = 0
	}
	for _, r := range rs {
		counts[r.Status]++
	}
	return counts
}

// Summary is a line such as "1 different, 2 missing, 40 passed".
func (rs Results) Summary() string {
	counts := rs.Counts()
	var parts []string
	for _, status := range statuses {
		if counts[status] > 0 || status == Passed {
			parts = append(parts, fmt.Sprintf("%d %s", counts[status], status))
		}
	}
	return strings.Join(parts, ", ")
}
