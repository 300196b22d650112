package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// style is the parameter of an ANSI escape that sets how text looks.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "1;33"
)

// on styles text for w, if w is a terminal whose user has not declined colour.
func (s style) on(w io.Writer, text string) string {
	if !isTerminal(w) || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" || !showsEscapes() {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// showsEscapes is false for the Windows console, which prints escapes as text unless it is asked not to.
func showsEscapes() bool {
	return os.PathSeparator == '/' || os.Getenv("WT_SESSION") != "" || os.Getenv("TERM") != ""
}

// printError keeps the lines of a message that has several, and escapes all else that a terminal would act on.
func printError(cmd *cobra.Command, err error) {
	lines := strings.Split(strings.TrimRight(literal.Spell(err), "\n"), "\n")
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	w := cmd.ErrOrStderr()
	fmt.Fprintf(w, "softrender: %s %s\n", red.on(w, "error:"), strings.Join(lines, "\n"))
}

func printWarnings(cmd *cobra.Command, warnings []string) {
	w := cmd.ErrOrStderr()
	for _, warning := range warnings {
		fmt.Fprintf(w, "softrender: %s %s\n", yellow.on(w, "warning:"), source.Printable(warning))
	}
}

// printJSON makes value the command's standard output.
func printJSON(cmd *cobra.Command, value any) error {
	cmd.Root().Annotations = map[string]string{printedKey: ""}
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// counted writes a number with its noun: "1 file", "2 files".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
