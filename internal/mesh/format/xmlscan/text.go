package xmlscan

import (
	"bytes"
	"errors"
	"html"
	"io"
)

// AppendText appends the character data between the current tag and the next, with entities and CDATA sections
// decoded and comments left out. An empty element has none. The text may be of any length, as COLLADA's
// arrays are. Reading it makes the current tag's bytes invalid.
func (s *Scanner) AppendText(text []byte) ([]byte, error) {
	if s.inEmptyElement || s.err != nil {
		return text, s.Err()
	}
	s.at, s.size = s.at+s.size, 0
	for {
		start := len(text)
		if text, s.err = s.appendUpToMarkup(text); s.err != nil {
			return text, s.Err()
		}
		if bytes.IndexByte(text[start:], '&') >= 0 {
			text = append(text[:start], html.UnescapeString(string(text[start:]))...)
		}
		var markup Tag
		size, err := s.nextMarkup(&markup)
		if s.err = err; err != nil || markup.Starts || markup.Ends {
			return text, s.Err()
		}
		if section, ok := bytes.CutPrefix(s.window[s.at:s.at+size], []byte("<![CDATA[")); ok {
			text = append(text, bytes.TrimSuffix(section, []byte("]]>"))...)
		}
		s.at += size
	}
}

func (s *Scanner) appendUpToMarkup(text []byte) ([]byte, error) {
	for {
		run, _, found := bytes.Cut(s.window[s.at:], []byte("<"))
		text = append(text, run...)
		s.at += len(run)
		if found {
			return text, nil
		}
		if err := s.refill(); err != nil {
			return text, err
		}
	}
}

// Err says why Next returned false. It is nil at the end of a whole document.
func (s *Scanner) Err() error {
	switch {
	case !errors.Is(s.err, io.EOF):
		return s.err
	case len(s.open) > 0 || s.at < len(s.window):
		return errCutOff
	}
	return nil
}
