package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// uses remembers the texts given to a flag of which only the last counts.
type uses struct{ texts []string }

func (u *uses) note(text string) {
	u.texts = append(slices.DeleteFunc(u.texts, func(earlier string) bool { return earlier == text }), text)
}

func (u *uses) given() []string { return u.texts }

// watchedFlag is a command's own flag, with its uses.
type watchedFlag struct {
	pflag.Value
	uses
}

func (f *watchedFlag) Set(text string) error {
	f.note(text)
	return f.Value.Set(text)
}

// watchRepeats makes a command's own flags remember their uses, as the options of a render do.
func watchRepeats(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		_, isOption := flag.Value.(optionFlag)
		_, addsUp := flag.Value.(pflag.SliceValue)
		if !isOption && !addsUp && flag.NoOptDefVal == "" {
			flag.Value = &watchedFlag{Value: flag.Value}
		}
	})
	return cmd
}

// warnOfRepeats names the values that were dropped because their flag came again.
func warnOfRepeats(cmd *cobra.Command, _ []string) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		watched, ok := flag.Value.(interface{ given() []string })
		if !ok || len(watched.given()) < 2 {
			return
		}
		texts := watched.given()
		last := len(texts) - 1
		warning := fmt.Sprintf("--%s is given more than once, and only the last counts: %s is used, not %s",
			flag.Name, texts[last], strings.Join(texts[:last], " or "))
		if flag.Name == "view" {
			warning += "; for all of them, write --view " + strings.Join(texts, ",")
		}
		printWarnings(cmd, []string{warning})
	})
}
