package options

import (
	"fmt"
	"slices"

	"softrender/internal/app/transform"
	"softrender/internal/mesh/format/source"
	"softrender/render"
)

// Settings are Values as typed values, with the defaults filled in.
type Settings struct {
	// Render lacks what takes a file or a model to work out: the model matrix, the named view and a stored camera.
	Render     render.Options
	Transform  transform.Program
	CameraFile string
	// At most one of these is set, and Render lacks the environment that it names.
	EnvironmentName, EnvironmentFile string

	// A job poses its models itself, so these are not part of Render.
	Animation string
	Time      *float64

	Views     []string
	Turntable int
	ViewSet   render.ViewSet
	Frame     *int
	Sheet     bool
	FPS       float64

	Output                   Template
	Passes                   []PassFile
	CameraOut, TransformsOut Template

	Root      string
	Limits    source.Limits
	MTLColors source.ColorEncoding
	// Member picks a model in a zip archive.
	Member string
	Strict bool
	Safety
	Dataset
}

// Settings checks that the options go together, and gives their typed values.
func (o Values) Settings() (*Settings, error) {
	return settle(slices.Concat(o.defaults(), o.values))
}

func settle(values []Value) (*Settings, error) {
	s := new(Settings)
	for _, v := range values {
		if err := v.Option.apply(s, v); err != nil {
			return nil, fmt.Errorf("%v: %w", v, err)
		}
	}
	return s, s.check()
}

func (o Values) defaults() []Value {
	var values []Value
	for _, option := range Declared() {
		if option.Default != "" && !o.Has(option.Name) {
			values = append(values, Value{Option: option, Text: option.Default})
		}
	}
	return values
}

// field makes an option's apply function from a parser and the place where its result goes.
func field[T any](parse func(string) (T, error), place func(*Settings) *T) func(*Settings, Value) error {
	return func(s *Settings, v Value) (err error) {
		*place(s), err = parse(v.Text)
		return err
	}
}

// optional adapts a parser to a field in which nil means "not given".
func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		parsed, err := parse(text)
		return &parsed, err
	}
}

// converted adapts a parser to a field of another type.
func converted[From, To any](parse func(string) (From, error), convert func(From) To) func(string) (To, error) {
	return func(text string) (To, error) {
		parsed, err := parse(text)
		return convert(parsed), err
	}
}
