package usda

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"

	"softrender/internal/mesh/format/scan"
)

// fail records the first fault, and moves to the end of the text so that every loop stops.
func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = p.errorAt(p.at, format, args...)
	}
	p.at = len(p.text)
}

func (p *parser) errorAt(offset int, format string, args ...any) error {
	return p.file.Errorf(1+bytes.Count(p.text[:offset], []byte("\n")), format, args...)
}

func (p *parser) expected(what string) {
	if !p.more() {
		p.fail("the file is cut off where %s should follow", what)
		return
	}
	found, _, _ := bytes.Cut(p.text[p.at:min(p.at+80, len(p.text))], []byte("\n"))
	p.fail("expected %s, found %q", what, scan.Excerpt(found))
}

// more skips blanks and comments, and reports whether anything follows.
func (p *parser) more() bool {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c <= ' ':
			p.at++
		case c == '#' || c == '/' && p.startsWith("//"):
			p.skipThrough("\n")
		case c == '/' && p.startsWith("/*"):
			p.skipThrough("*/")
		default:
			return true
		}
	}
	return false
}

func (p *parser) startsWith(prefix string) bool {
	return len(p.text)-p.at >= len(prefix) && string(p.text[p.at:p.at+len(prefix)]) == prefix
}

func (p *parser) skipThrough(end string) {
	if length := bytes.Index(p.text[p.at:], []byte(end)); length >= 0 {
		p.at += length + len(end)
	} else {
		p.at = len(p.text)
	}
}

// peek returns the first byte of the next token, or 0 at the end.
func (p *parser) peek() byte {
	if !p.more() {
		return 0
	}
	return p.text[p.at]
}

func (p *parser) take(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func (p *parser) expect(c byte) {
	if !p.take(c) {
		p.expected(strconv.Quote(string(c)))
	}
}

// until reports whether another entry comes before the closing bracket, and passes separators and that bracket.
func (p *parser) until(closing byte) bool {
	for c := p.peek(); c == ',' || c == ';'; c = p.peek() {
		p.at++
	}
	if p.entries++; p.entries%(1<<14) == 0 {
		const headroom = 32 << 20
		if err := cmp.Or(p.loader.Team.Err(), p.loader.CheckMemory(p.file, "its prims", headroom)); err != nil {
			p.err, p.at = cmp.Or(p.err, err), len(p.text)
		}
	}
	if !p.more() {
		p.expect(closing)
		return false
	}
	return !p.take(closing)
}

func inWord(c byte) bool {
	return c|0x20-'a' < 26 || c-'0' < 10 || c >= 0x80 || c == '_' || c == ':' || c == '.' || c == '-' || c == '+'
}

// word reads a keyword, a name with its namespaces, or a number.
func (p *parser) word(what string) string {
	p.more()
	start := p.at
	for p.at < len(p.text) && inWord(p.text[p.at]) {
		p.at++
	}
	if p.at == start {
		p.expected(what)
		return ""
	}
	return string(p.text[start:p.at])
}

// keyword passes the next word if it is the given one, in any letter case.
func (p *parser) keyword(word string) bool {
	p.more()
	end := p.at + len(word)
	if end > len(p.text) || p.text[p.at]|0x20 != word[0]|0x20 || end < len(p.text) && inWord(p.text[end]) {
		return false
	}
	if !bytes.EqualFold(p.text[p.at:end], []byte(word)) {
		return false
	}
	p.at = end
	return true
}

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// quoted reads a string in single or double quotes, or in three of either.
func (p *parser) quoted() string {
	if !isQuote(p.peek()) {
		p.expected("a name in quotes")
		return ""
	}
	start, quote := p.at, string(p.text[p.at])
	if triple := quote + quote + quote; p.startsWith(triple) {
		quote = triple
	}
	for p.at += len(quote); p.at < len(p.text) && (len(quote) > 1 || p.text[p.at] != '\n'); p.at++ {
		if p.text[p.at] == '\\' {
			p.at++
		} else if p.startsWith(quote) {
			p.at += len(quote)
			return unescape(string(p.text[start+len(quote) : p.at-len(quote)]))
		}
	}
	p.at = start
	p.fail("a string is not closed; the file may be cut off")
	return ""
}

func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var out []byte
	for text != "" {
		if text[0] != '\\' || len(text) == 1 {
			out, text = append(out, text[0]), text[1:]
		} else if c, wide, rest, err := strconv.UnquoteChar(text, 0); err == nil && !wide {
			out, text = append(out, byte(c)), rest
		} else {
			out, text = append(out, text[1]), text[2:]
		}
	}
	return string(out)
}

// enclosed reads an asset's or a prim's path, whose opening mark is at the cursor and as long as its closing one.
func (p *parser) enclosed(closing string) string {
	rest := p.text[p.at+len(closing):]
	length := bytes.Index(rest, []byte(closing))
	if length < 0 || bytes.IndexByte(rest[:length], '\n') >= 0 {
		p.fail("a path is not closed with %s; the file may be cut off", closing)
		return ""
	}
	p.at += length + 2*len(closing)
	return string(rest[:length])
}

func (p *parser) asset() string {
	if p.startsWith("@@@") {
		return p.enclosed("@@@")
	}
	return p.enclosed("@")
}

// skipGroup passes the bracket at the cursor and everything through its partner.
func (p *parser) skipGroup() {
	for depth := 0; ; {
		switch c := p.peek(); c {
		case 0:
			p.expected("a closing bracket")
			return
		case '"', '\'':
			p.quoted()
		case '@':
			p.asset()
		case '<':
			p.enclosed(">")
		case '(', '[', '{':
			p.at++
			depth++
		case ')', ']', '}':
			p.at++
			if depth--; depth == 0 {
				return
			}
		default:
			p.at++
		}
	}
}
