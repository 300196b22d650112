package source

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"softrender/internal/sys/fault"
)

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1, and is 0 where the fault has no line.
	Line  int
	Cause error
}

func (e *Error) Error() string { return message(e.File, e.Line, e.Cause.Error()) }

// Spell implements fault.Speller.
func (e *Error) Spell(name func(fault.Setting) string) string {
	return message(e.File, e.Line, fault.Spell(e.Cause, name))
}

func (e *Error) Unwrap() error { return e.Cause }

// Is makes a fault in a file a fault.ErrModel, unless its cause is of another kind.
func (e *Error) Is(target error) bool {
	otherKinds := []error{
		fault.ErrUnsupported, fault.ErrLimit, fault.ErrOptions, fs.ErrNotExist, context.Canceled, context.DeadlineExceeded,
	}
	return target == fault.ErrModel && !slices.ContainsFunc(otherKinds, func(kind error) bool { return errors.Is(e.Cause, kind) })
}

// Unsupported returns the cause for a sound file that needs something no reader here has.
func Unsupported(format string, args ...any) error {
	return fault.Errorf(fault.ErrUnsupported, format, args...)
}

// errorf is fmt.Errorf that keeps settings spellable. That means holding on to the arguments,
// so it is done only where one may name a setting: others can be views of a reader's buffers.
func errorf(format string, args ...any) error {
	for _, arg := range args {
		switch arg.(type) {
		case fault.Setting, error:
			return fault.Errorf(nil, format, withBytesCopied(args)...)
		}
	}
	return fmt.Errorf(format, args...)
}

func withBytesCopied(args []any) []any {
	args = slices.Clone(args)
	for i, arg := range args {
		if data, ok := arg.([]byte); ok {
			args[i] = slices.Clone(data)
		}
	}
	return args
}

// Errorf returns an *Error at a line of f, or at none for line 0.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &Error{f.Name, max(line, 0), errorf(format, args...)}
}

// Fault returns an *Error about f as a whole.
func (f *File) Fault(cause error) error { return &Error{File: f.Name, Cause: cause} }

func message(file string, line int, text string) string {
	if line > 0 {
		file += ":" + strconv.Itoa(line)
	}
	// A message may quote a name from the file, which can be of any length.
	const longest, tail = 700, 250
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest-tail]+"..."+text[len(text)-tail:], "")
	}
	return Printable(file + ": " + text)
}

// Printable escapes what a terminal would act on: control characters, marks that reorder
// text, and bytes that are not UTF-8.
func Printable(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if (r == utf8.RuneError && size == 1) || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(s[:size]), `"`))
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}
