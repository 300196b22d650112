// Package scan reads the words and numbers of text formats, in parallel chunks of whole lines.
package scan

import (
	"bytes"
	"fmt"
	"slices"
)

// padding is how many readable bytes follow a cursor's text, so that digits load eight at a time.
const padding = 16

// Cursor walks through whole lines of text. A # starts a comment, and a backslash at the end
// of a line joins it to the next.
type Cursor struct {
	// Data is the text, which ends with \n at End-1, followed by padding.
	Data    []byte
	At, End int
	// Line counts the line ends passed.
	Line int
	// Unterminated is set when the file ended without the last \n, as a cut-off file does.
	Unterminated bool
	// Muted makes Warn do nothing, for text that is read a second time.
	Muted bool

	notes []note
}

// NewCursor returns a cursor at the start of a copy of text.
func NewCursor(text []byte) *Cursor {
	c := &Cursor{}
	c.reset(append(make([]byte, 0, len(text)+1+padding), text...))
	return c
}

// reset takes over text and the capacity after it.
func (c *Cursor) reset(text []byte) {
	replaceLoneReturns(text)
	*c = Cursor{Unterminated: len(text) > 0 && text[len(text)-1] != '\n'}
	if c.Unterminated {
		text = append(text, '\n')
	}
	c.End, c.Data = len(text), slices.Grow(text, padding)[:len(text)+padding]
	clear(c.Data[c.End:])
	c.Data[c.End] = '\n' // so that reading past the last line finds an empty one
}

// More reports whether any lines are left.
func (c *Cursor) More() bool { return c.At < c.End }

// CutOff reports whether the cursor is in a last line that has no line end.
func (c *Cursor) CutOff() bool {
	return c.Unterminated && c.At+bytes.IndexByte(c.Data[c.At:], '\n') == c.End-1
}

// isBlank takes in the control characters too: \r, and the NULs or ^Z with which some files end.
func isBlank(b byte) bool { return b <= ' ' && b != '\n' }

// MoreWords skips blanks, and reports whether a word follows on this line.
func (c *Cursor) MoreWords() bool {
	for data, at := c.Data, c.At; ; at++ {
		b := data[at]
		if isBlank(b) {
			continue
		}
		if c.At = at; b != '\\' {
			return b != '\n' && b != '#'
		}
		var joins bool
		if at, joins = c.continuation(at); !joins {
			return true
		}
		if at+1 == c.End {
			c.At = at
			return false
		}
		c.Line++
	}
}

// continuation reports whether the backslash at an offset is its line's last character, and where that line ends.
func (c *Cursor) continuation(at int) (end int, joins bool) {
	for end = at + 1; isBlank(c.Data[end]); {
		end++
	}
	return end, c.Data[end] == '\n'
}

// EndsWord reports whether the byte at an offset is past the end of a word.
func (c *Cursor) EndsWord(at int) bool {
	if b := c.Data[at]; b != '\\' {
		return b <= ' ' || b == '#'
	}
	_, joins := c.continuation(at)
	return joins
}

// Word returns the next word of the line, which is empty at its end. It is valid as long as the cursor.
func (c *Cursor) Word() []byte {
	if !c.MoreWords() {
		return nil
	}
	start, end := c.At, c.At+1
	for data := c.Data; data[end] > '\\' || !c.EndsWord(end); { // lower-case letters need no closer look
		end++
	}
	c.At = end
	return c.Data[start:end]
}

// Keyword is Word in lower case, and without the byte-order mark left by joining two files.
func (c *Cursor) Keyword() []byte {
	const mark = "\ufeff"
	word := c.Word()
	if len(word) >= len(mark) && string(word[:len(mark)]) == mark {
		word = word[len(mark):]
	}
	for i, b := range word {
		if 'A' <= b && b <= 'Z' {
			word[i] = b + 'a' - 'A'
		}
	}
	return word
}

// Rest returns the rest of the line without blanks round it. It keeps any comment, because names may hold a #.
func (c *Cursor) Rest() []byte {
	var joined []byte
	for {
		c.MoreWords()
		start := c.At
		c.At += bytes.IndexByte(c.Data[start:], '\n')
		rest := bytes.TrimRightFunc(c.Data[start:c.At], func(r rune) bool { return r <= ' ' })
		// A backslash that touches a name is the end of a Windows path.
		if n := len(rest); n < 2 || rest[n-1] != '\\' || !isBlank(rest[n-2]) || bytes.Contains(rest, []byte("# ")) {
			if joined == nil {
				return rest
			}
			return bytes.TrimSpace(append(joined, rest...))
		}
		joined = append(joined, rest[:len(rest)-1]...)
		c.At = start + len(rest) - 1
	}
}

// SkipWords passes the line's remaining words, following it where it is continued.
func (c *Cursor) SkipWords() {
	for c.MoreWords() {
		c.Word()
	}
}

// NextLine moves to the start of the next line.
func (c *Cursor) NextLine() {
	if c.Data[c.At] != '\n' {
		c.At += bytes.IndexByte(c.Data[c.At:], '\n')
	}
	c.At++
	c.Line++
}

// NextRow passes blank and comment lines, and reports whether it stopped at a word.
func (c *Cursor) NextRow() bool {
	for c.More() {
		if c.MoreWords() {
			return true
		}
		c.NextLine()
	}
	return false
}

// Expected returns the error for finding the next word, or none, where what should stand.
func (c *Cursor) Expected(what string) error {
	word := c.Word()
	switch {
	case c.CutOff() && !c.MoreWords():
		return fmt.Errorf("the file is cut off where %s should be", what)
	case len(word) == 0:
		return fmt.Errorf("the line ends where %s should be", what)
	}
	return fmt.Errorf("expected %s but found %q", what, Excerpt(word))
}

// Excerpt shortens a word from a file for a message.
func Excerpt(word []byte) string {
	const longest = 40
	if len(word) > longest {
		return string(word[:longest]) + "..."
	}
	return string(word)
}

// note is one kind of warning within one chunk.
type note struct {
	format      string
	args        []any
	line, count int
}

// Warn records a warning at the current line, which Text.Report passes on.
func (c *Cursor) Warn(format string, args ...any) {
	if c.Muted {
		return
	}
	if i := slices.IndexFunc(c.notes, func(n note) bool { return n.format == format }); i >= 0 {
		c.notes[i].count++
		return
	}
	c.notes = append(c.notes, note{format, args, c.Line, 1})
}
