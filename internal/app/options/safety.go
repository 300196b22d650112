package options

import (
	"slices"
	"strings"

	"softrender/internal/app/literal"
)

// Safety is what a job is kept from doing.
type Safety struct {
	NoClobber, Untrusted bool
}

func noClobberOption() *Option {
	return &Option{
		Name: "no-clobber", Help: "never replace a file that exists", sameOutput: true,
		apply: field(literal.Switch, func(s *Settings) *bool { return &s.NoClobber }),
	}
}

func untrustedOption() *Option {
	return &Option{
		Name:  "untrusted",
		Help:  "for uploads: take meshes only, and side files only from the model's own folder",
		apply: field(literal.Switch, func(s *Settings) *bool { return &s.Untrusted }),
	}
}

// Writes reports whether the option names files to write. The name of any new one ends in -out.
func (o *Option) Writes() bool {
	return o.Name == "output" || o.Name == "pass" || strings.HasSuffix(o.Name, "-out")
}

// IsOn reports whether the named switch was given, and as true.
func (o Values) IsOn(name string) bool {
	on, _ := literal.Switch(o.Text(name)) // false if it was not given
	return on && o.Has(name)
}

// FilesToRead lists the files that the values name as something to read.
func (o Values) FilesToRead() []string {
	var paths []string
	for _, v := range o.values {
		if v.Option.Names == FilePath && !v.Option.Writes() && !v.IsInline() {
			paths = append(paths, v.Origin.Resolve(v.Text))
		}
	}
	return paths
}

// Without returns the values for which drop is false.
func (o Values) Without(drop func(Value) bool) Values {
	return Values{slices.DeleteFunc(slices.Clone(o.values), drop)}
}
