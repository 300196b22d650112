package fbx

import (
	"bytes"

	"softrender/internal/mesh/format/scan"
)

// IsText reports whether the start of a file, in UTF-8, is that of the text form.
func IsText(head []byte) bool {
	for line := range bytes.Lines(head) {
		line = bytes.ToLower(bytes.TrimSpace(line))
		if bytes.HasPrefix(line, []byte("; fbx")) || bytes.HasPrefix(line, []byte("fbxheaderextension:")) {
			return true
		}
		if len(line) > 0 && line[0] != ';' {
			break
		}
	}
	return false
}

// textParser reads records of the form `Name: value, value { records }`. A semicolon starts a comment.
// Exporters wrap long lists before or after a comma, so line ends mean nothing: a list ends at a brace, or at the
// next name, which its colon gives away.
type textParser struct {
	*tree
	data     []byte
	at, line int
}

func (t *tree) parseText(data []byte) (*record, error) {
	p := &textParser{tree: t, data: bytes.TrimRight(data, "\x00\x1a"), line: 1}
	children, err := p.list(0)
	return &record{children: children}, err
}

func (p *textParser) list(depth int) ([]record, error) {
	if err := p.checkDepth(depth); err != nil {
		return nil, err
	}
	mark := len(p.open)
	for {
		p.advance(len(p.data) - len(skipSeparators(p.data[p.at:])))
		switch ended := p.at == len(p.data); {
		case ended && depth > 0:
			return nil, p.file.Errorf(p.line, "%w: a { is not closed", errCutOff)
		case ended:
			return p.close(mark), nil
		case p.data[p.at] == '}' && depth > 0:
			p.at++
			return p.close(mark), nil
		}
		read, err := p.record(depth)
		if err == nil {
			err = p.add(read)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *textParser) record(depth int) (r record, err error) {
	rest := p.data[p.at:]
	name := rest[:wordLength(rest)]
	colon := len(rest) - len(bytes.TrimLeft(rest[len(name):], " \t"))
	if colon == len(rest) {
		return r, p.file.Errorf(p.line, "%w in a name", errCutOff)
	}
	if len(name) == 0 || rest[colon] != ':' {
		return r, p.file.Errorf(p.line, "expected a name and a colon, but found %q",
			scan.Excerpt(rest[:max(len(name), 1)]))
	}
	rest = rest[colon+1:]
	length, closed := valuesLength(rest)
	if !closed {
		return r, p.file.Errorf(p.line, "%w: a quotation mark is not closed", errCutOff)
	}
	r = record{name: view(name), raw: rest[:length], line: p.line}
	p.advance(p.at + colon + 1 + length)
	if p.at < len(p.data) && p.data[p.at] == '{' {
		p.at++
		r.children, err = p.list(depth + 1)
	}
	return r, err
}

func (p *textParser) advance(to int) {
	p.line += bytes.Count(p.data[p.at:to], []byte("\n"))
	p.at = to
}

// The classes of byte. All others are parts of words.
const (
	separator = iota + 1
	punctuation
)

var classes = [256]uint8{
	' ': separator, '\t': separator, '\n': separator, '\r': separator, ',': separator,
	'"': punctuation, ';': punctuation, ':': punctuation, '{': punctuation, '}': punctuation,
}

// valuesLength returns how much of data is a list of values, and false if it ends inside quotation marks.
func valuesLength(data []byte) (length int, closed bool) {
	// A name cannot start before the end of the last text or comment.
	plainFrom := 0
	for at := 0; at < len(data); at++ {
		if classes[data[at]] != punctuation {
			continue
		}
		switch data[at] {
		case '"':
			inside := bytes.IndexByte(data[at+1:], '"')
			if inside < 0 {
				return 0, false
			}
			at += inside + 1
		case ';':
			at += lineLength(data[at:])
		case ':':
			for at > plainFrom && classes[data[at-1]] == separator {
				at--
			}
			for at > plainFrom && classes[data[at-1]] == 0 {
				at--
			}
			return at, true
		default:
			return at, true
		}
		plainFrom = at + 1
	}
	return len(data), true
}

func lineLength(data []byte) int {
	if end := bytes.IndexByte(data, '\n'); end >= 0 {
		return end
	}
	return len(data)
}

func wordLength(data []byte) (length int) {
	for length < len(data) && classes[data[length]] == 0 {
		length++
	}
	return length
}

// skipSeparators also skips comments.
func skipSeparators(data []byte) []byte {
	for len(data) > 0 {
		switch {
		case classes[data[0]] == separator:
			data = data[1:]
		case data[0] == ';':
			data = data[lineLength(data):]
		default:
			return data
		}
	}
	return data
}
