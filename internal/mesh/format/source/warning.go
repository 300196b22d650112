package source

import (
	"fmt"
	"slices"

	"softrender/internal/sys/fault"
)

// Warning is something in a file that was repaired or left out.
type Warning struct {
	File string
	// Line is where it first happened. It counts from 1, and is 0 where there is no line.
	Line int
	// Count is how often it happened in the file.
	Count int
	// Cause says what happened the first time.
	Cause error
}

// Error gives the warning as one printable line.
func (w Warning) Error() string { return w.line(w.Cause.Error()) }

// Spell implements fault.Speller.
func (w Warning) Spell(name func(fault.Setting) string) string {
	return w.line(fault.Spell(w.Cause, name))
}

func (w Warning) line(text string) string {
	line := message(w.File, w.Line, text)
	if w.Count > 1 {
		line += fmt.Sprintf(" (and %d more like it)", w.Count-1)
	}
	return line
}

type warningKind struct{ file, format string }

type warnings struct {
	list []Warning
	// byKind gives positions in list.
	byKind map[warningKind]int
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
	if first, seen := l.warnings.byKind[kind]; seen {
		l.warnings.list[first].Count += count
		return
	}
	if l.warnings.byKind == nil {
		l.warnings.byKind = map[warningKind]int{}
	}
	l.warnings.byKind[kind] = len(l.warnings.list)
	l.warnings.list = append(l.warnings.list, Warning{f.Name, max(line, 0), count, errorf(format, args...)})
}

// Warnings returns one warning of each kind so far.
func (l *Loader) Warnings() []Warning {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.warnings.list)
}
