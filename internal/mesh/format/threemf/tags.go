package threemf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	usualWindow = 256 << 10
	// largestWindow bounds one tag or comment. The longest are finely painted triangles.
	largestWindow = 64 << 20
	maxAttributes = 1024
	longestPath   = 1 << 16
)

var errCutOff = errors.New("the XML is cut off")

// tagScanner reads the tags of an XML stream and skips all else, as 3MF keeps its data in
// attributes. With encoding/xml, finding the tags took several times as long as the rest of a load.
type tagScanner struct {
	stream io.Reader
	// window holds the unread text from at on, and counted is how much of it lines covers.
	window      []byte
	at, counted int
	lines       int
	tag         tag
	// open is the path of the open elements, such as /model/build.
	open []byte
}

func newTagScanner(stream io.Reader, window int) *tagScanner {
	s := &tagScanner{stream: stream, window: make([]byte, 0, window)}
	s.tag.line = s.line
	return s
}

// line returns the number of the line on which the current tag starts.
func (s *tagScanner) line() int {
	s.lines += bytes.Count(s.window[s.counted:s.at], []byte("\n"))
	s.counted = s.at
	return s.lines + 1
}

// each calls visit for every start and end tag. An empty element has both in one.
func (s *tagScanner) each(visit func(*tag) error) error {
	for {
		size, err := s.next()
		switch {
		case errors.Is(err, io.EOF) && len(s.open) == 0 && s.at == len(s.window):
			return nil
		case errors.Is(err, io.EOF):
			return errCutOff
		case err != nil:
			return err
		}
		if err := s.nest(); err != nil {
			return err
		}
		if s.tag.starts || s.tag.ends {
			if err := visit(&s.tag); err != nil {
				return err
			}
		}
		s.at += size
	}
}

// nest keeps track of the open elements, and checks that an end tag closes the innermost.
func (s *tagScanner) nest() error {
	switch t := &s.tag; {
	case t.starts == t.ends:
	case t.starts && len(s.open)+len(t.name) > longestPath:
		return errors.New("the XML is nested too deeply")
	case t.starts:
		s.open = append(append(s.open, '/'), t.name...)
	default:
		innermost := bytes.LastIndexByte(s.open, '/')
		if innermost < 0 || !bytes.Equal(s.open[innermost+1:], t.name) {
			return fmt.Errorf("</%s> does not close the element that is open", t.name)
		}
		s.open = s.open[:innermost]
	}
	return nil
}

// next moves to the next piece of markup, parses it and returns its size.
func (s *tagScanner) next() (int, error) {
	for {
		if skip := bytes.IndexByte(s.window[s.at:], '<'); skip < 0 {
			s.at = len(s.window)
		} else {
			s.at += skip
			if size, err := s.tag.parse(s.window[s.at:]); size > 0 || err != nil {
				return size, err
			}
		}
		if err := s.refill(); err != nil {
			return 0, err
		}
	}
}

// refill drops what has been read and adds more text, growing the window if it is mostly in use.
func (s *tagScanner) refill() error {
	s.line()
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
			return fmt.Errorf("the archive is damaged (%w)", err)
		case len(s.window) == had:
			return io.EOF
		default:
			return nil
		}
	}
	return nil
}

// parse reads the markup that text starts with. It returns a size of 0 if text ends too soon.
// Markup other than a tag neither starts nor ends anything.
func (t *tag) parse(text []byte) (int, error) {
	t.starts, t.ends, t.attributes = false, false, t.attributes[:0]
	if len(text) < 2 {
		return 0, nil
	}
	at := 1
	switch text[1] {
	case '?':
		return sizeThrough(text, "?>"), nil
	case '!':
		return sizeOfDeclaration(text), nil
	case '/':
		t.ends, at = true, 2
	default:
		t.starts = true
	}
	t.name, at = localName(text, at)
	for {
		switch at = skipSpace(text, at); {
		case at >= len(text):
			return 0, nil
		case text[at] == '>':
			return at + 1, nil
		case text[at] == '/':
			t.ends = true
			at++
		default:
			var err error
			if at, err = t.parseAttribute(text, at); err != nil {
				return 0, err
			}
		}
	}
}

// parseAttribute returns where the attribute ends, or len(text) if that is too soon.
func (t *tag) parseAttribute(text []byte, at int) (int, error) {
	name, at := localName(text, at)
	equals := skipSpace(text, at)
	quote := skipSpace(text, equals+1)
	if quote >= len(text) {
		return len(text), nil
	}
	if text[equals] != '=' || text[quote] != '"' && text[quote] != '\'' || len(t.attributes) == maxAttributes {
		return 0, errors.New("a tag is not valid XML")
	}
	end := quote + 1
	for end < len(text) && text[end] != text[quote] {
		end++
	}
	t.attributes = append(t.attributes, attribute{name, text[quote+1 : end]})
	return end + 1, nil
}

// localName reads a name and drops its prefix. No two of 3MF's namespaces use one name in one place.
func localName(text []byte, at int) (name []byte, end int) {
	start := at
	for ; at < len(text); at++ {
		if c := text[at]; c > '>' {
			continue
		} else if c <= ' ' || c == '=' || c == '>' || c == '/' {
			break
		} else if c == ':' {
			start = at + 1
		}
	}
	return text[start:at], at
}

func skipSpace(text []byte, at int) int {
	for at < len(text) && text[at] <= ' ' {
		at++
	}
	return at
}

// sizeOfDeclaration measures a comment, a CDATA section or a declaration. Entities that a
// document declares are never expanded.
func sizeOfDeclaration(text []byte) int {
	switch {
	case bytes.HasPrefix(text, []byte("<!--")):
		return sizeThrough(text, "-->")
	case bytes.HasPrefix(text, []byte("<![CDATA[")):
		return sizeThrough(text, "]]>")
	}
	return sizeThrough(text, ">")
}

func sizeThrough(text []byte, end string) int {
	if at := bytes.Index(text, []byte(end)); at >= 0 {
		return at + len(end)
	}
	return 0
}
