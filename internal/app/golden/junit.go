package golden

import (
	"encoding/xml"
	"io"
	"strconv"
	"time"
)

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suite junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitTotals
	Cases []junitCase `xml:"testcase"`
}

type junitTotals struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Time     string `xml:"time,attr"`
}

type junitCase struct {
	Name     string     `xml:"name,attr"`
	Class    string     `xml:"classname,attr"`
	File     string     `xml:"file,attr,omitempty"`
	Time     string     `xml:"time,attr"`
	Failure  *junitNote `xml:"failure"`
	Error    *junitNote `xml:"error"`
	Skipped  *junitNote `xml:"skipped"`
	Output   string     `xml:"system-out,omitempty"`
	Warnings string     `xml:"system-err,omitempty"`
}

// junitNote carries its message twice, because some viewers show the attribute and some the text.
type junitNote struct {
	Type    Status `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the results as one JUnit test suite with a case for each golden.
// Different and missing goldens are failures, failed renders errors, and orphans skipped unless strict.
func (rs Results) WriteJUnit(w io.Writer, suite string) error {
	var elapsed time.Duration
	cases := make([]junitCase, len(rs))
	failedOrphans := 0
	for i, r := range rs {
		cases[i] = r.junitCase(suite)
		if r.strict {
			failedOrphans++
		}
		elapsed += r.Elapsed
	}
	counts := rs.Counts()
	totals := junitTotals{
		Name:     suite,
		Tests:    len(rs),
		Failures: counts[Different] + counts[Missing] + failedOrphans,
		Errors:   counts[Failed],
		Skipped:  counts[Orphaned] - failedOrphans,
		Time:     seconds(elapsed),
	}
	text, err := xml.MarshalIndent(junitReport{junitTotals: totals, Suite: junitSuite{totals, cases}}, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}

func (r Result) junitCase(suite string) junitCase {
	c := junitCase{Name: r.Name, Class: suite, File: r.Input, Time: seconds(r.Elapsed)}
	note := &junitNote{r.Status, r.Message, r.Message}
	for _, warning := range r.Warnings {
		// Many viewers show a failure's text and not the case's output, so the warnings stand in both.
		note.Text += "\nwarning: " + warning
		c.Warnings += "warning: " + warning + "\n"
	}
	switch {
	case r.Status == Failed:
		c.Error = note
	case r.Fails():
		c.Failure = note
	case r.Status == Orphaned:
		c.Skipped = &junitNote{Message: r.Message}
	default:
		c.Output = r.Message
	}
	return c
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 3, 64) }
