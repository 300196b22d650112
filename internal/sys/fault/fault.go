// Package fault makes errors and warnings that serve both the Go package and the command.
//
// A message often has to name a setting: "raise it with MaxTriangles" to a Go programmer, and "raise it with
// --max-triangles" on the command line. So a Message keeps its arguments, those that are settings have the type
// Setting, and Spell words the message again for another audience. A Message also has a kind, for errors.Is.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The kinds of fault that callers tell apart. Package render exports and describes them.
var (
	ErrOptions     = errors.New("invalid options")
	ErrModel       = errors.New("invalid model")
	ErrUnsupported = errors.New("unsupported format")
	ErrLimit       = errors.New("over a limit")
)

// Setting names a setting as package render's field does, such as "OrthoHeight". Format it with %s or %v.
type Setting string

// Message is an error or a warning whose settings can be spelled in more than one way.
type Message struct {
	kind   error
	format string
	args   []any
	plain  error
}

// Errorf is fmt.Errorf for a message that may have Settings among its arguments. The kind may be nil.
func Errorf(kind error, format string, args ...any) error {
	return &Message{kind, format, args, fmt.Errorf(format, args...)}
}

func (m *Message) Error() string { return m.plain.Error() }

// Is reports whether target is the message's kind.
func (m *Message) Is(target error) bool { return target == m.kind }

// Unwrap gives the errors that the format wrapped with %w.
func (m *Message) Unwrap() []error { return causes(m.plain) }

// Spell implements Speller.
func (m *Message) Spell(name func(Setting) string) string {
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Setting:
			args[i] = name(arg)
		case error:
			args[i] = errors.New(Spell(arg, name))
		}
	}
	return fmt.Errorf(m.format, args...).Error()
}

// Speller is an error that words itself. An error that changes its cause's text, by shortening or escaping it,
// must be one.
type Speller interface {
	Spell(name func(Setting) string) string
}

// Spell returns err's text with each setting written as name gives it.
func Spell(err error, name func(Setting) string) string {
	if speller, ok := err.(Speller); ok {
		return speller.Spell(name)
	}
	text := err.Error()
	for _, cause := range causes(err) {
		text = strings.Replace(text, cause.Error(), Spell(cause, name), 1)
	}
	return text
}

func causes(err error) []error {
	switch err := err.(type) { //nolint:errorlint // the chain is walked one link at a time
	case interface{ Unwrap() []error }:
		return err.Unwrap()
	case interface{ Unwrap() error }:
		if cause := err.Unwrap(); cause != nil {
			return []error{cause}
		}
	}
	return nil
}
