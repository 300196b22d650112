package options

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// Values holds the values that were given for a render. The zero Values means every default.
// A copy is independent of the original.
type Values struct {
	values []Value
}

// Value is one use of one option.
type Value struct {
	Option *Option
	Text   string
	Origin Origin
}

// Origin is the file and line where a value was written. The zero Origin is the command line.
type Origin struct {
	File string
	Line int
	// Scene is set for a value that came with an input rather than from the user, and Piped if that came from a pipe.
	Scene *source.File
	Piped bool
}

// Folder is what relative paths start from.
func (o Origin) Folder() string {
	if o.File == "" || o.Piped {
		return "."
	}
	return filepath.Dir(o.File)
}

// Resolve turns a path written at the origin into one from the working folder.
func (o Origin) Resolve(path string) string {
	if o.File == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(o.Folder(), filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")))
}

// String names the option as it was written, and where.
func (v Value) String() string {
	if v.Origin.File == "" {
		return "--" + v.Option.Name
	}
	return fmt.Sprintf("%s:%d: %s", v.Origin.File, v.Origin.Line, v.Option.Name)
}

// Set checks and records a value from the command line. The error does not name the option.
func (o *Values) Set(name, text string) error {
	option, err := Lookup(name)
	if err != nil {
		return err
	}
	return o.add(Value{Option: option, Text: text})
}

// SetFrom checks and records a value decoded from JSON or YAML: a string, number or boolean,
// or a []any or map[string]any of those. The error names the origin and the key.
func (o *Values) SetFrom(origin Origin, name string, decoded any) error {
	option, err := Lookup(name)
	if err != nil {
		return fmt.Errorf("%s:%d: %w", origin.File, origin.Line, err)
	}
	v := Value{Option: option, Origin: origin}
	texts, err := spell(option, decoded)
	for i := 0; err == nil && i < len(texts); i++ {
		v.Text = texts[i]
		err = o.add(v)
	}
	if err != nil {
		return fmt.Errorf("%v: %w", v, err)
	}
	return nil
}

func (o *Values) add(v Value) error {
	if err := v.Option.apply(new(Settings), v); err != nil {
		return err
	}
	kept := slices.Clone(o.values)
	if !v.Option.Repeatable {
		kept = slices.DeleteFunc(kept, func(old Value) bool { return old.Option == v.Option })
	}
	kept = append(kept, v)
	o.values = kept
	return nil
}

// Last returns the last value given for the named option.
func (o Values) Last(name string) (Value, bool) {
	for _, v := range slices.Backward(o.values) {
		if v.Option.Name == name {
			return v, true
		}
	}
	return Value{}, false
}

// Has reports whether the named option was given.
func (o Values) Has(name string) bool {
	_, given := o.Last(name)
	return given
}

// Check refuses options that do not go together. Planning a job does so too.
func (o Values) Check() error {
	_, err := o.Settings()
	return err
}

// Text returns the last value given for the named option, or "".
func (o Values) Text(name string) string {
	v, _ := o.Last(name)
	return v.Text
}

// Over returns o laid over base. An option in o replaces the same option in base, and those
// that it could not be combined with: --view replaces a scene's eye.
func (o Values) Over(base Values) Values {
	kept := slices.DeleteFunc(slices.Clone(base.values), func(under Value) bool {
		return slices.ContainsFunc(o.values, func(over Value) bool {
			return over.Option == under.Option || displaces(over, under)
		})
	})
	return Values{append(kept, o.values...)}
}

// spell writes a decoded value as the text of one or more flags.
func spell(option *Option, decoded any) ([]string, error) {
	switch decoded.(type) {
	case map[string]any, []any:
		if option.takesJSON {
			return spellInline(decoded)
		}
	}
	items := []any{decoded}
	if list, ok := decoded.([]any); ok && option.Repeatable {
		items = list
	}
	if files, ok := decoded.(map[string]any); ok && option.Name == "pass" {
		items = nil
		for _, kind := range slices.Sorted(maps.Keys(files)) {
			items = append(items, map[string]any{kind: files[kind]})
		}
	}
	texts := make([]string, len(items))
	for i, item := range items {
		if _, isMap := item.(map[string]any); isMap && !option.Repeatable {
			return nil, errors.New("takes a value, not a set of keys")
		}
		var err error
		if texts[i], err = literal.AsTyped(item); err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// All lists the values in the order given. The caller must not change the list.
func (o Values) All() []Value { return o.values }

// FaultyLine finds the line of the first value with which the options stop going together.
func (o Values) FaultyLine() int {
	for i, v := range o.values {
		if (Values{o.values[:i+1]}).Check() != nil {
			return v.Origin.Line
		}
	}
	return 0
}

// Fingerprint writes all that can change an output, the same whatever the order of the options.
func (o Values) Fingerprint(w io.Writer) {
	values := slices.Concat(o.defaults(), o.values)
	slices.SortStableFunc(values, func(a, b Value) int { return strings.Compare(a.Option.Name, b.Option.Name) })
	for _, v := range values {
		if v.Option.sameOutput {
			continue
		}
		fmt.Fprintf(w, "%s %q\n", v.Option.Name, v.Text)
		if v.Option.Names != NoPath {
			fmt.Fprintf(w, "from %q\n", v.Origin.Folder())
		}
	}
}
