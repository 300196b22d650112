package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// printedKey is the annotation of a root whose command has printed its one JSON value.
const printedKey = "printed JSON"

// failure is what --json prints for an error.
type failure struct {
	Error string `json:"error"`
	// File and Line are where the fault lies, if that is known.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// reportFailure prints an error, and under --json also makes it the result unless there is one already.
func reportFailure(root *cobra.Command, args []string, err error) {
	printError(root, err)
	if _, printed := root.Annotations[printedKey]; printed || !asksForJSON(args) {
		return
	}
	result := failure{Error: literal.Spell(err)}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		result.File, result.Line = placed.File, placed.Line
	}
	_ = printJSON(root, result) // standard error has the message
}

// asksForJSON looks at the words themselves, because parsing stops at the first wrong flag.
func asksForJSON(args []string) (asked bool) {
	for _, arg := range args {
		switch name, value, hasValue := strings.Cut(arg, "="); {
		case arg == "--":
			return asked
		case name == "--json" && hasValue:
			asked, _ = strconv.ParseBool(value) // false for a wrong value
		case name == "--json":
			asked = true
		}
	}
	return asked
}
