package render

import (
	"errors"

	"softrender/internal/sys/fault"
)

// The kinds of error, for [errors.Is]. A missing model file is [io/fs.ErrNotExist], and work that a context stopped
// gives that context's cause.
var (
	// ErrOptions means that an option or an argument is out of range, or does not go with another.
	ErrOptions = fault.ErrOptions
	// ErrModel means that a model's file or arrays are damaged, or hold nothing to draw.
	ErrModel = fault.ErrModel
	// ErrUnsupported means that a file is in a format, or needs a feature, that is not read.
	ErrUnsupported = fault.ErrUnsupported
	// ErrLimit means that a model is over one of a [Loader]'s limits.
	ErrLimit = fault.ErrLimit
	// ErrBlank is the kind of the [Warning] that says why a picture shows nothing.
	ErrBlank = errors.New("nothing is visible")
)

// Warning is something that was repaired, left out or is likely to surprise. It is an error value, so a strict
// caller can return it. Its text is safe to print on a terminal.
type Warning struct {
	// File and Line say where the first case was found. They are zero for a warning that has no such place.
	File string
	Line int
	// Count is the number of cases.
	Count int

	message error
}

func (w Warning) Error() string {
	if w.message == nil {
		return ""
	}
	return w.message.Error()
}

// Unwrap lets [errors.Is] find the warning's kind.
func (w Warning) Unwrap() error { return w.message }

// field names a field of Options, or of a struct in it, in a message.
type field = fault.Setting

func invalid(format string, args ...any) error { return fault.Errorf(ErrOptions, format, args...) }
