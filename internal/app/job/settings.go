package job

import (
	"fmt"
	"image"
	"slices"

	"softrender/internal/app/transform"
	"softrender/internal/framing"
	"softrender/internal/look"
	"softrender/internal/mesh/format/source"
)

// settings are Options as typed values, with the defaults filled in.
type settings struct {
	output        template
	width, height int
	viewport      *image.Rectangle
	samples       int
	look          look.Look

	transform transform.Program
	// camera lacks the viewport's size, the named view and any stored camera.
	camera                  framing.Request
	cameraFile, modelCamera string

	views     []string
	turntable int
	viewSet   viewSet
	frame     *int
	sheet     bool
	fps       float64

	passes                   []passFile
	cameraOut, transformsOut template

	root    string
	limits  source.Limits
	threads int
	strict  bool
}

// settings checks that the options go together, and gives their typed values.
func (o Options) settings() (*settings, error) {
	return settle(slices.Concat(o.defaults(), o.values))
}

func settle(values []value) (*settings, error) {
	s := new(settings)
	for _, v := range values {
		if err := v.option.apply(s, v); err != nil {
			return nil, fmt.Errorf("%v: %w", v, err)
		}
	}
	return s, s.check()
}

func (o Options) defaults() []value {
	var values []value
	for _, option := range Declared() {
		if option.Default != "" && !o.Has(option.Name) {
			values = append(values, value{option: option, text: option.Default})
		}
	}
	return values
}

// field makes an option's apply function from a parser and the place where its result goes.
func field[T any](parse func(string) (T, error), place func(*settings) *T) func(*settings, value) error {
	return func(s *settings, v value) (err error) {
		*place(s), err = parse(v.text)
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
