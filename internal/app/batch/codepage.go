package batch

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"softrender/internal/mesh/format/source"
)

// decodeList returns a list's text in UTF-8, and whether its encoding is a mere guess. Bytes alone do not tell one
// code page from another, but a list names files: the reading under which the most of them exist is the right one.
// The whole list is decoded at once, because the second byte of a character can be a backslash or a brace.
func decodeList(data []byte, folder string) (text []byte, guessed bool) {
	text = source.DecodeText(data)
	isWide := bytes.IndexByte(data, 0) >= 0
	if isWide || bytes.HasPrefix(data, []byte("\uFEFF")) || isASCII(data) {
		return text, false
	}
	best, asked := countFound(text, folder)
	if best < asked {
		for _, page := range []encoding.Encoding{
			encoding.Nop, // the files may bear the very same bytes
			japanese.ShiftJIS, simplifiedchinese.GBK, charmap.Windows1251, charmap.Windows1250, korean.EUCKR,
			charmap.CodePage866, charmap.KOI8R, charmap.CodePage850, charmap.Windows1253, charmap.Windows1254,
		} {
			other, _ := page.NewDecoder().Bytes(data) // these decoders replace bad input and never fail
			other = bytes.ReplaceAll(bytes.ReplaceAll(other, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
			if found, _ := countFound(other, folder); found > best {
				text, best = other, found
			}
		}
	}
	return text, best == 0 && !utf8.Valid(data)
}

func isASCII(text []byte) bool {
	return !bytes.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// countFound looks for the first of a list's inputs whose names are not ASCII.
func countFound(text []byte, folder string) (found, asked int) {
	const sample = 200
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		path := strings.Trim(string(line), `"`)
		if bytes.HasPrefix(line, []byte("{")) {
			var job struct{ Input string }
			if json.NewDecoder(bytes.NewReader(line)).Decode(&job) == nil {
				path = job.Input
			}
		}
		if isASCII([]byte(path)) || path[0] == '#' {
			continue
		}
		if isFound(resolve(folder, path)) {
			found++
		}
		if asked++; asked == sample {
			break
		}
	}
	return found, asked
}

// isFound also takes a glob that has a match, as far as its first **.
func isFound(path string) bool {
	if exists(path) {
		return true
	}
	fixed, _, _ := strings.Cut(path, "**")
	matches, _ := filepath.Glob(filepath.Clean(fixed)) // a faulty glob matches nothing
	return len(matches) > 0
}
