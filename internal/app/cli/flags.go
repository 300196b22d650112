package cli

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"softrender/internal/app/job"
	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/sys/parallel"
)

// topicKey is the annotation that holds the heading of a flag in help.
// A command's own flags have none, and come first.
const topicKey = "topic"

// addJobFlags gives cmd a flag for each option of a render, apart from those named in except
// and those that it already has a flag for.
func addJobFlags(cmd *cobra.Command, values *options.Values, except ...string) {
	for _, option := range options.Declared() {
		if !slices.Contains(except, option.Name) && cmd.Flags().Lookup(option.Name) == nil {
			addJobFlag(cmd, values, option)
		}
	}
}

func addJobFlag(cmd *cobra.Command, values *options.Values, option *options.Option) {
	usage := option.Help
	if option.Repeatable {
		usage += "; repeatable"
	}
	if option.Otherwise != "" {
		usage += " (default: " + option.Otherwise + ")"
	}
	cmd.Flags().SortFlags = false
	flag := cmd.Flags().VarPF(optionFlag{values, option, new(uses)}, option.Name, option.Shorthand, usage)
	flag.DefValue = option.Default
	flag.Annotations = map[string][]string{topicKey: {string(option.Topic)}}
	if option.IsSwitch() {
		flag.NoOptDefVal = "true"
		return
	}
	_ = cmd.RegisterFlagCompletionFunc(option.Name, completeOption(option)) // fails only for an unknown or repeated name
}

// teamFor gives a plan its threads, and holds the garbage collector to no more cores than those.
func teamFor(cmd *cobra.Command, plan *job.Plan) parallel.Team {
	if threads := plan.Threads(); threads > 0 && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
	return parallel.NewTeam(cmd.Context(), plan.Threads())
}

func addJSONFlag(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print the result as one JSON value")
}

// acceptQuiet lets a command that prints nothing but its result take a render's command line whole.
func acceptQuiet(cmd *cobra.Command) {
	cmd.Flags().BoolP("quiet", "q", false, "taken as in render; the result and warnings are still shown")
}

// optionFlag lets pflag set an option.
type optionFlag struct {
	values *options.Values
	option *options.Option
	*uses
}

func (f optionFlag) Set(text string) error {
	if !f.option.Repeatable && !f.option.IsSwitch() {
		f.note(text)
	}
	return f.values.Set(f.option.Name, text)
}

func (f optionFlag) String() string { return f.values.Text(f.option.Name) }

func (f optionFlag) Type() string {
	switch {
	case f.option.IsSwitch():
		return "bool"
	case f.option.Repeatable:
		return "stringArray" // by which cobra goes on offering the flag
	}
	return f.option.Form
}

// formOf shows how a flag's value is written, or nothing for a switch.
func formOf(flag *pflag.Flag) (form, usage string) {
	if f, ok := flag.Value.(optionFlag); ok {
		return f.option.Form, flag.Usage
	}
	return pflag.UnquoteUsage(flag)
}

// explainFlagError rewords pflag's errors, and offers the nearest flag for an unknown one.
func explainFlagError(cmd *cobra.Command, err error) error {
	if !cmd.HasParent() && cmd.Flags().NArg() > 0 {
		return unknownCommand(cmd, cmd.Flags().Arg(0))
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if _, builtIn := errors.AsType[*strconv.NumError](invalid.Unwrap()); builtIn {
			return fmt.Errorf("--%s cannot be %q; see '%s --help'", invalid.GetFlag().Name, invalid.GetValue(), cmd.CommandPath())
		}
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	if bare, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		form, _ := formOf(bare.GetFlag())
		return fmt.Errorf("--%s needs a value: --%[1]s %s", bare.GetFlag().Name, form)
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	typed := "--" + unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed = "-" + letters
	}
	var known []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, "--"+flag.Name) })
	name, _, _ := strings.Cut(strings.TrimLeft(typed, "-"), "=")
	if slices.Contains(options.Names(), name) && cmd.HasParent() && cmd.Flags().Lookup(name) == nil {
		return fmt.Errorf("--%s is a flag of render that %s has no use for; see '%s --help'", name, cmd.Name(), cmd.CommandPath())
	}
	advice := literal.DidYouMean("--"+name, known)
	if advice == "" {
		advice = fmt.Sprintf("; see '%s --help'", cmd.CommandPath())
	}
	return fmt.Errorf("unknown flag %s%s", typed, advice)
}
