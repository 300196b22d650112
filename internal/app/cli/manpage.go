package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// ManPages gives a man page for root and for each of its commands, by file name. They are laid
// out like the help, because cobra's own pages lose the flags' topics and the forms of their values.
func ManPages(root *cobra.Command, date time.Time) map[string]string {
	pages := map[string]string{}
	for _, cmd := range append(subcommands(root), root) {
		if cmd.Name() != "help" {
			pages[manName(cmd)+".1"] = manPage(cmd, date)
		}
	}
	return pages
}

func manName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func manPage(cmd *cobra.Command, date time.Time) string {
	var page strings.Builder
	root := cmd.Root()
	fmt.Fprintf(&page, ".TH %s 1 %s \"%s %s\"\n.nh\n.ad l\n", strings.ToUpper(manName(cmd)), date.Format(time.DateOnly), root.Name(), root.Version)
	fmt.Fprintf(&page, ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n%s\n", roff(manName(cmd)), roff(cmd.Short), roff(usageLine(cmd)))
	if cmd.Long != "" {
		description := strings.NewReplacer("\n\n", "\n.PP\n", "\n", "\n.br\n").Replace(roff(strings.TrimSpace(cmd.Long)))
		fmt.Fprintf(&page, ".SH DESCRIPTION\n%s\n", description)
	}
	if cmd.Example != "" {
		fmt.Fprintf(&page, ".SH EXAMPLES\n.nf\n%s\n.fi\n", roff(cmd.Example))
	}
	if cmd.HasSubCommands() {
		page.WriteString(".SH COMMANDS\n")
		for _, command := range subcommands(cmd) {
			fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n%s\n", command.Name(), roff(command.Short))
		}
	}
	for _, group := range flagGroups(cmd) {
		fmt.Fprintf(&page, ".SH %s\n", strings.ToUpper(group.heading))
		for _, flag := range group.flags {
			typed, meaning := describe(flag)
			fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n%s\n", roff(typed), roff(meaning))
		}
	}
	other := root.Name()
	if cmd == root {
		other += "-COMMAND"
	}
	fmt.Fprintf(&page, ".SH SEE ALSO\n\\fB%s\\fR(1)\n", roff(other))
	return page.String()
}

// roff keeps text as it is typed: no line is taken for a request, and no dash or quote is typeset.
func roff(text string) string {
	escaped := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "\n.", "\n\\&.").Replace("\n" + text)
	return escaped[1:]
}
