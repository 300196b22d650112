package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

// Help wraps to the terminal, within these widths.
const (
	narrowestHelp = 60
	widestHelp    = 100
)

func newHelpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Show a command's examples and flags",
		Example: "softrender help render",
		ValidArgsFunction: func(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			return commandNames(cmd.Root()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			subject, rest, err := cmd.Root().Find(args)
			if err != nil || (len(rest) > 0 && !subject.HasParent()) {
				return unknownCommand(cmd.Root(), args[0])
			}
			subject.InitDefaultHelpFlag()
			printHelp(subject, nil)
			return nil
		},
	}
}

func subcommands(cmd *cobra.Command) []*cobra.Command {
	return slices.DeleteFunc(slices.Clone(cmd.Commands()), func(c *cobra.Command) bool { return c.Hidden })
}

func commandNames(parent *cobra.Command) []string {
	var names []string
	for _, command := range subcommands(parent) {
		names = append(names, command.Name())
	}
	return names
}

// flagGroup is the flags that stand under one heading.
type flagGroup struct {
	heading string
	flags   []*pflag.Flag
}

// flagGroups sorts a command's flags by topic, with its own first.
func flagGroups(cmd *cobra.Command) []flagGroup {
	groups := []flagGroup{{heading: "Flags"}}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		heading := "Flags"
		if topic := flag.Annotations[topicKey]; len(topic) > 0 {
			heading = topic[0]
		}
		i := slices.IndexFunc(groups, func(g flagGroup) bool { return g.heading == heading })
		if i < 0 {
			i, groups = len(groups), append(groups, flagGroup{heading: heading})
		}
		if !flag.Hidden {
			groups[i].flags = append(groups[i].flags, flag)
		}
	})
	return slices.DeleteFunc(groups, func(g flagGroup) bool { return len(g.flags) == 0 })
}

// describe gives a flag as it is typed, and its meaning with its default.
func describe(flag *pflag.Flag) (typed, meaning string) {
	form, meaning := formOf(flag)
	typed = strings.TrimSpace("--" + flag.Name + " " + form)
	if flag.Shorthand != "" {
		typed = "-" + flag.Shorthand + ", " + typed
	}
	if !slices.Contains([]string{"", "false", "0", "0s", "[]"}, flag.DefValue) {
		meaning += " (default: " + flag.DefValue + ")"
	}
	return typed, meaning
}

func usageLine(cmd *cobra.Command) string {
	if cmd.HasSubCommands() {
		return cmd.CommandPath() + " COMMAND [flags]"
	}
	return cmd.UseLine()
}

func printHelp(cmd *cobra.Command, _ []string) {
	w := cmd.OutOrStdout()
	page := helpPage{to: w, width: helpWidth(w)}
	page.wrap("", 0, cmd.Short+".")
	if cmd.Example != "" {
		page.heading("Examples")
		for line := range strings.SplitSeq(cmd.Example, "\n") {
			fmt.Fprintf(&page.text, "  %s\n", strings.TrimPrefix(line, "  "))
		}
	}
	page.heading("Usage")
	page.wrap("", 2, usageLine(cmd))
	if cmd.Long != "" {
		page.text.WriteString("\n")
		for line := range strings.SplitSeq(strings.TrimSpace(cmd.Long), "\n") {
			page.wrap("", 0, line)
		}
	}
	if cmd.HasSubCommands() {
		page.heading("Commands")
		for _, command := range subcommands(cmd) {
			page.wrap("  "+command.Name(), 14, command.Short)
		}
	}
	for _, group := range flagGroups(cmd) {
		page.heading(group.heading)
		for _, flag := range group.flags {
			typed, meaning := describe(flag)
			page.wrap("  "+typed, 28, meaning)
		}
	}
	_, _ = io.WriteString(w, page.text.String()) // cobra's help has no way to fail
}

func helpWidth(w io.Writer) int {
	width := 0
	if file, ok := w.(*os.File); ok {
		width, _, _ = term.GetSize(int(file.Fd())) // 0 where it is no terminal
	}
	return min(max(cmp.Or(width, widestHelp), narrowestHelp), widestHelp)
}

type helpPage struct {
	to    io.Writer
	width int
	text  strings.Builder
}

func (p *helpPage) heading(title string) { fmt.Fprintf(&p.text, "\n%s\n", bold.on(p.to, title+":")) }

// wrap writes text in a column that starts at indent, with label to the left of its first line.
func (p *helpPage) wrap(label string, indent int, text string) {
	if label != "" && len(label)+2 > indent {
		p.text.WriteString(label + "\n")
		label = ""
	}
	for room := p.width - indent; ; label = "" {
		cut := len(text)
		if cut > room {
			if blank := strings.LastIndex(text[:room+1], " "); blank > 0 {
				cut = blank
			}
		}
		p.text.WriteString(strings.TrimRight(fmt.Sprintf("%-*s%s", indent, label, text[:cut]), " ") + "\n")
		if text = strings.TrimLeft(text[cut:], " "); text == "" {
			return
		}
	}
}
