package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1, and is 0 where the fault has no line.
	Line  int
	Cause error
}

func (e *Error) Error() string { return message(e.File, e.Line, e.Cause.Error()) }

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an *Error at a line of f, or at none for line 0.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &Error{f.Name, max(line, 0), fmt.Errorf(format, args...)}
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

type warningKind struct{ file, format string }

type warning struct {
	text  string
	count int
}

type warnings struct {
	list   []*warning
	byKind map[warningKind]*warning
}

// Warn notes something that was repaired or left out, at a line of f or at none for line 0.
// Later warnings about f with the same format are counted, not listed.
func (l *Loader) Warn(f *File, line int, format string, args ...any) {
	l.WarnTimes(f, line, 1, format, args...)
}

// WarnTimes is Warn for something that happened count times, first at line. A count of 0 says nothing.
func (l *Loader) WarnTimes(f *File, line, count int, format string, args ...any) {
	if count == 0 {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	kind := warningKind{f.Name, format}
	if first := l.warnings.byKind[kind]; first != nil {
		first.count += count
		return
	}
	if l.warnings.byKind == nil {
		l.warnings.byKind = map[warningKind]*warning{}
	}
	w := &warning{message(f.Name, line, fmt.Sprintf(format, args...)), count}
	l.warnings.byKind[kind] = w
	l.warnings.list = append(l.warnings.list, w)
}

// Warnings returns one printable line for each kind of warning so far.
func (l *Loader) Warnings() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	var lines []string
	for _, w := range l.warnings.list {
		line := w.text
		if w.count > 1 {
			line += fmt.Sprintf(" (and %d more like it)", w.count-1)
		}
		lines = append(lines, line)
	}
	return lines
}
