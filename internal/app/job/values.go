package job

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/literal"
)

// Options holds the values that were given for a render. The zero Options means every default.
// A copy is independent of the original.
type Options struct {
	values []value
}

// value is one use of one option.
type value struct {
	option *Option
	text   string
	origin Origin
}

// Origin is the file and line where a value was written. The zero Origin is the command line.
type Origin struct {
	File string
	Line int
	// scene is set for a value that came with an input rather than from the user.
	scene *input
}

// folder is what relative paths start from.
func (o Origin) folder() string {
	if o.File == "" || (o.scene != nil && o.scene.stream != nil) {
		return "."
	}
	return filepath.Dir(o.File)
}

// resolve turns a path written at the origin into one from the working folder.
func (o Origin) resolve(path string) string {
	if o.File == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(o.folder(), filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")))
}

// String names the option as it was written, and where.
func (v value) String() string {
	if v.origin.File == "" {
		return "--" + v.option.Name
	}
	return fmt.Sprintf("%s:%d: %s", v.origin.File, v.origin.Line, v.option.Name)
}

// Set checks and records a value from the command line. The error does not name the option.
func (o *Options) Set(name, text string) error {
	option, err := Lookup(name)
	if err != nil {
		return err
	}
	return o.add(value{option: option, text: text})
}

// SetFrom checks and records a value decoded from JSON or YAML: a string, number or boolean,
// or a []any or map[string]any of those. The error names the origin and the key.
func (o *Options) SetFrom(origin Origin, name string, decoded any) error {
	option, err := Lookup(name)
	if err != nil {
		return fmt.Errorf("%s:%d: %w", origin.File, origin.Line, err)
	}
	v := value{option: option, origin: origin}
	texts, err := spell(option, decoded)
	for i := 0; err == nil && i < len(texts); i++ {
		v.text = texts[i]
		err = o.add(v)
	}
	if err != nil {
		return fmt.Errorf("%v: %w", v, err)
	}
	return nil
}

func (o *Options) add(v value) error {
	if err := v.option.apply(new(settings), v); err != nil {
		return err
	}
	kept := slices.Clone(o.values)
	if !v.option.Repeatable {
		kept = slices.DeleteFunc(kept, func(old value) bool { return old.option == v.option })
	}
	kept = append(kept, v)
	o.values = kept
	return nil
}

func (o Options) last(name string) (value, bool) {
	for _, v := range slices.Backward(o.values) {
		if v.option.Name == name {
			return v, true
		}
	}
	return value{}, false
}

// Has reports whether the named option was given.
func (o Options) Has(name string) bool {
	_, given := o.last(name)
	return given
}

// Check refuses options that do not go together. Planning a job does so too.
func (o Options) Check() error {
	_, err := o.settings()
	return err
}

// Text returns the last value given for the named option, or "".
func (o Options) Text(name string) string {
	v, _ := o.last(name)
	return v.text
}

// Over returns o laid over base. An option in o replaces the same option in base, and those
// that it could not be combined with: --view replaces a scene's eye.
func (o Options) Over(base Options) Options {
	kept := slices.DeleteFunc(slices.Clone(base.values), func(under value) bool {
		return slices.ContainsFunc(o.values, func(over value) bool {
			return over.option == under.option || displaces(over, under)
		})
	})
	return Options{append(kept, o.values...)}
}

// spell writes a decoded value as the text of one or more flags.
func spell(option *Option, decoded any) ([]string, error) {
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
		if _, isMap := item.(map[string]any); isMap && option.Name == "camera" {
			return nil, errors.New("takes the name of a file; keys such as eye and fov stand beside it, not under it")
		} else if isMap && !option.Repeatable {
			return nil, errors.New("takes a value, not a set of keys")
		}
		var err error
		if texts[i], err = literal.AsTyped(item); err != nil {
			return nil, err
		}
	}
	return texts, nil
}
