// Package xmlscan reads XML as a stream of tags and text, without allocating for each. With encoding/xml,
// finding the tags of a 3MF file took several times as long as the rest of its load.
//
// It checks that tags nest, bounds their size and depth, and never expands an entity that a document declares.
package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	usualWindow = 256 << 10
	// largestWindow bounds one tag or comment. The longest are a slicer's finely painted triangles.
	largestWindow = 64 << 20
	maxAttributes = 1024
	longestPath   = 1 << 16
)

var errCutOff = errors.New("the XML is cut off")

// Scanner reads an XML stream in UTF-8, one tag at a time.
type Scanner struct {
	stream io.Reader
	// window is the part of the stream that is in memory. The current tag starts at at, and has size bytes.
	window   []byte
	at, size int
	// lines is the number of line ends in the stream before window[counted].
	lines, counted int
	// open is the path of the open elements, such as /model/build.
	open           []byte
	inEmptyElement bool
	err            error
}

// NewScanner returns a scanner of a stream. Its expected length only saves memory on a short one.
func NewScanner(stream io.Reader, length int64) *Scanner {
	return &Scanner{stream: stream, window: make([]byte, 0, min(max(length, 0), usualWindow-1)+1)}
}

// Line returns the number of the line on which the current tag starts, or on which an error was found.
func (s *Scanner) Line() int {
	s.lines += bytes.Count(s.window[s.counted:s.at], []byte("\n"))
	s.counted = s.at
	return s.lines + 1
}

// Next reads the next tag into t, and skips all before it. It returns false at the end or on an error.
func (s *Scanner) Next(t *Tag) bool {
	t.scanner = s
	for s.err == nil {
		s.at += s.size
		if s.size, s.err = s.nextMarkup(t); s.err == nil && (t.Starts || t.Ends) {
			s.inEmptyElement = t.Starts && t.Ends
			s.err = s.nest(t)
			return s.err == nil
		}
	}
	return false
}

// nest keeps track of the open elements, and checks that an end tag closes the innermost.
func (s *Scanner) nest(t *Tag) error {
	switch {
	case t.Starts == t.Ends:
	case t.Starts && len(s.open)+len(t.Name) > longestPath:
		return errors.New("the XML is nested too deeply")
	case t.Starts:
		s.open = append(append(s.open, '/'), t.Name...)
	default:
		innermost := bytes.LastIndexByte(s.open, '/')
		if innermost < 0 || !bytes.Equal(s.open[innermost+1:], t.Name) {
			return fmt.Errorf("</%s> does not close the element that is open", t.Name)
		}
		s.open = s.open[:innermost]
	}
	return nil
}

// nextMarkup moves to the next piece of markup, parses it and returns its size.
func (s *Scanner) nextMarkup(t *Tag) (int, error) {
	for {
		if skip := bytes.IndexByte(s.window[s.at:], '<'); skip < 0 {
			s.at = len(s.window)
		} else {
			s.at += skip
			if size, err := t.parse(s.window[s.at:]); size > 0 || err != nil {
				return size, err
			}
		}
		if err := s.refill(); err != nil {
			return 0, err
		}
	}
}

// refill drops what has been read and adds more text, growing the window if it is mostly in use.
func (s *Scanner) refill() error {
	s.Line()
	s.window = s.window[:copy(s.window, s.window[s.at:])]
	s.at, s.counted = 0, 0
	if len(s.window) > largestWindow {
		return fmt.Errorf("a tag is longer than %d bytes", largestWindow)
	}
	s.window = slices.Grow(s.window, len(s.window)+1)
	had := len(s.window)
	for len(s.window) < cap(s.window) {
		n, err := s.stream.Read(s.window[len(s.window):cap(s.window)])
		s.window = s.window[:len(s.window)+n]
		switch {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return err
		case len(s.window) == had:
			return io.EOF
		default:
			return nil
		}
	}
	return nil
}
